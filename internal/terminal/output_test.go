package terminal

import (
	"encoding/json"
	"strings"
	"testing"
	"time"
)

func TestEscaper(t *testing.T) {
	for text, want := range map[string]string{
		"鸟\tcafé\n":            "鸟\tcafé\n",
		"\x1b[2J\r\a\x7f":      `\u001b[2J\u000d\u0007\u007f`,
		"\u009b31m \u202eevil": `\u009b31m \u202eevil`,
		"\x9b \xc2 ":           `\x9b \xc2 `,
	} {
		var whole, bytewise strings.Builder
		_, _ = (&escaper{to: &whole}).Write([]byte(text))
		e := &escaper{to: &bytewise}
		for _, b := range []byte(text) {
			_, _ = e.Write([]byte{b})
		}
		if whole.String() != want || bytewise.String() != want {
			t.Errorf("%q became %q, and bytewise %q; want %q", text, &whole, &bytewise, want)
		}
	}
}

func TestEscapedJSONMeansTheSame(t *testing.T) {
	const label = "\x1b \x7f \u009b \u202e \\\u0085"
	var out strings.Builder
	var back string
	if err := json.NewEncoder(&escaper{to: &out}).Encode(label); err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal([]byte(out.String()), &back); err != nil || back != label || strings.ContainsFunc(out.String(), isControl) {
		t.Errorf("%q reads back as %q, %v", &out, back, err)
	}
}

func TestProgressLine(t *testing.T) {
	var terminal strings.Builder
	line := progressLine{terminal: &terminal, stage: "classifying", done: 5, total: 80}
	line.draw(1500*time.Millisecond, 80)
	line = progressLine{terminal: &terminal, stage: "\x1b鸟鸟鸟鸟", width: line.width}
	line.draw(0, 7)
	line.clear()
	line.draw(0, 80)
	want := "\rclassifying 5/80 (1s)" + "\r 鸟鸟" + strings.Repeat(" ", 16) + "\r" + strings.Repeat(" ", 21) + "\r"
	if terminal.String() != want {
		t.Errorf("got %q, want %q", &terminal, want)
	}
}
