package omitted

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// relevant returns the statements that bear on some names: their ⊤⊥*-module, less the definitions of classes that nothing else
// in it mentions. Such a class can be given any members, so its definition constrains nothing, though it is not local.
func (m *modules) relevant(names []kb.Term) []kb.Term {
	part := m.extract(star, names)
	uses, definitions := map[kb.Term]int{}, map[kb.Term]kb.Term{}
	for _, name := range names {
		uses[name] += 2
	}
	for _, s := range part {
		for _, name := range classesOf([]kb.Term{s}) {
			if uses[name]++; defines(s, name) {
				definitions[name] = s
			}
		}
	}
	var idle kb.Set
	for queue := classesOf(part); len(queue) > 0; queue = queue[1:] {
		if s := definitions[queue[0]]; s != 0 && uses[queue[0]] == 1 && idle.Add(s) {
			for _, name := range classesOf([]kb.Term{s}) {
				uses[name]--
				queue = append(queue, name)
			}
		}
	}
	return slices.DeleteFunc(part, idle.Has)
}

// defines reports whether a statement equates a class with one expression that does not mention it.
func defines(s, class kb.Term) bool {
	if s.Kind() != kb.EquivalentClasses || len(s.Args()) != 2 || class.IsBuiltIn() {
		return false
	}
	i := slices.Index(s.Args(), class)
	return i >= 0 && !has(s.Arg(1-i), func(t kb.Term) bool { return t == class })
}
