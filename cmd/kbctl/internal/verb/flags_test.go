package verb

import (
	"testing"
	"time"
)

func TestSize(t *testing.T) {
	for text, want := range map[string]size{
		"500": 500, "500B": 500, "64k": 64 << 10, "3MB": 3 << 20, "8GiB": 8 << 30,
		"": 0, "0": 0, "-1K": 0, "1.5G": 0, "1KK": 0, "9000000T": 0,
	} {
		var got size
		if err := got.Set(text); got != want || (err != nil) != (want == 0) {
			t.Errorf("%q: got %d, %v; want %d", text, got, err, want)
		}
	}
}

func TestDuration(t *testing.T) {
	for text, want := range map[string]time.Duration{
		"10": 10 * time.Second, "0.5": time.Second / 2, "1m30s": 90 * time.Second, "-1": 0, "NaN": 0, "soon": 0,
	} {
		var got Duration
		if err := got.Set(text); time.Duration(got) != want || (err != nil) != (want == 0) {
			t.Errorf("%q: got %d, %v; want %d", text, got, err, want)
		}
	}
}
