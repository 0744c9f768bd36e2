// Kbctl-plugin-leaves is a small outside plugin: it lists the classes that have no asserted subclass.
//
//	go install ./examples/kbctl-plugin-leaves
//	kbctl run leaves list
package main

import (
	"encoding/json"
	"fmt"
	"log"
	"os"
	"regexp"
	"slices"
	"strings"
)

const description = `{
  "protocol": 1,
  "summary": "classes that have no asserted subclass",
  "tasks": [{
    "name": "list",
    "summary": "list the leaves",
    "example": "list --under Bird",
    "boxes": ["tbox"],
    "params": [{"name": "under", "summary": "only those directly under this class", "type": "entity", "option": true}]
  }]
}`

type question struct {
	Statements []string
	Values     map[string]struct{ Terms []string }
}

var betweenNames = regexp.MustCompile(`^SubClassOf\((<[^>]*>) (<[^>]*>)\)$`)

func main() {
	if slices.Contains(os.Args, "describe") {
		fmt.Println(description)
		return
	}
	var q question
	if err := json.NewDecoder(os.Stdin).Decode(&q); err != nil {
		log.Fatal(err)
	}
	found := leaves(q.Statements, q.Values["under"].Terms)
	reply := map[string]any{"answer": "done", "report": strings.Join(found, "\n"), "fields": map[string]any{"leaves": found}}
	if err := json.NewEncoder(os.Stdout).Encode(reply); err != nil {
		log.Fatal(err)
	}
}

func leaves(statements, under []string) []string {
	found, isParent := []string{}, map[string]bool{}
	for _, statement := range statements {
		if match := betweenNames.FindStringSubmatch(statement); match != nil {
			if isParent[match[2]] = true; under == nil || slices.Contains(under, match[2]) {
				found = append(found, match[1])
			}
		}
	}
	return slices.Compact(slices.DeleteFunc(found, func(class string) bool { return isParent[class] }))
}
