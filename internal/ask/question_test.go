package ask

import (
	"errors"
	"fmt"
	"testing"

	"github.com/kbctl/kbctl/plugins"
)

func TestNew(t *testing.T) {
	task := plugins.Task{Name: "try", Params: []plugins.Param{
		{Name: "first"},
		{Name: "second", Default: "two"},
		{Name: "logic", Option: true, Choices: []string{"dl", "el"}},
		{Name: "max", Option: true, Type: plugins.NumberParam},
		{Name: "all", Option: true, Type: plugins.SwitchParam},
	}}
	type options = map[string][]string
	for _, test := range []struct {
		arguments []string
		options   options
		want      string
	}{
		{[]string{"a"}, nil, "map[first:[a] second:[two]]"},
		{[]string{"a", "b"}, options{"logic": {"el"}, "max": {"0"}, "all": {"1"}}, "map[all:[true] first:[a] logic:[el] max:[0] second:[b]]"},
		{[]string{"a"}, options{"all": {"false"}}, "map[first:[a] second:[two]]"},
		{nil, nil, "missing FIRST"},
		{[]string{"a", "b", "c"}, nil, `unexpected argument "c"`},
		{[]string{"a"}, options{"first": {"b"}}, "try has no option --first"},
		{[]string{"a"}, options{"logic": {"horn"}}, `--logic must be dl or el, not "horn"`},
		{[]string{"a"}, options{"logic": {"dl", "el"}}, "--logic is given more than once"},
		{[]string{"a"}, options{"max": {"1.5"}}, `--max must be a whole number, not "1.5"`},
		{[]string{"a"}, options{"all": {"some"}}, `--all takes no value, not "some"`},
	} {
		q, err := New(task, test.arguments, test.options)
		usage, _ := errors.AsType[UsageError](err)
		got := string(usage)
		if err == nil {
			got = fmt.Sprint(q.Texts)
		}
		if got != test.want {
			t.Errorf("%q %v: got %s, %v; want %s", test.arguments, test.options, got, err, test.want)
		}
	}
}
