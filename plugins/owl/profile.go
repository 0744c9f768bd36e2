package owl

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/reason/profile"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/internal/answer"
)

// breachesShown is how many of a profile's breaches a person is shown. JSON has them all.
const breachesShown = 10

func profiles(_ context.Context, request *plugins.Request) (*plugins.Result, error) {
	verdicts := profile.Check(request.Base.Axioms(kb.AllBoxes))
	outcome := plugins.Done
	if request.Has("require") {
		outcome = plugins.No
		if slices.ContainsFunc(verdicts, func(v profile.Verdict) bool { return v.Applies && v.Profile == request.Values["require"].Text }) {
			outcome = plugins.Yes
		}
	}
	return &plugins.Result{
		Answer: outcome, Refused: outcome == plugins.No,
		Report: func() string { return reportProfiles(request, verdicts) },
		Fields: func() map[string]any { return profileFields(request, verdicts) },
	}, nil
}

func reportProfiles(request *plugins.Request, verdicts []profile.Verdict) string {
	var text strings.Builder
	for _, v := range verdicts {
		switch {
		case v.Applies:
			fmt.Fprintf(&text, "OWL 2 %s: yes\n", v.Profile)
		case len(v.Breaches) == 0:
			fmt.Fprintf(&text, "OWL 2 %s: no, only because it is outside DL\n", v.Profile)
		default:
			fmt.Fprintf(&text, "OWL 2 %s: no, %s\n", v.Profile, answer.Count(len(v.Breaches), "axiom breaks it", "axioms break it"))
		}
		for _, breach := range v.Breaches[:min(breachesShown, len(v.Breaches))] {
			fmt.Fprintf(&text, "  %s    (%s)\n", request.Show(breach.Axiom), breach.Reason)
		}
		if rest := len(v.Breaches) - breachesShown; rest > 0 {
			fmt.Fprintf(&text, "  and %d more; --json lists them all\n", rest)
		}
	}
	return text.String()
}

func profileFields(request *plugins.Request, verdicts []profile.Verdict) map[string]any {
	type breach struct {
		answer.Axiom
		Reason string `json:"reason"`
	}
	applying, breaches := []string{}, map[string][]breach{}
	for _, v := range verdicts {
		if v.Applies {
			applying = append(applying, v.Profile)
		}
		breaches[v.Profile] = []breach{}
		for _, b := range v.Breaches {
			breaches[v.Profile] = append(breaches[v.Profile], breach{answer.Show(request, b.Axiom), b.Reason})
		}
	}
	return map[string]any{"profiles": applying, "breaches": breaches}
}
