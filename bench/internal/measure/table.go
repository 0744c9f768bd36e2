package measure

import (
	"fmt"
	"strings"
	"time"
)

// Header starts a Markdown table on standard output.
func Header(columns ...string) {
	fmt.Println()
	Row(columns...)
	fmt.Println(strings.Repeat("|---", len(columns)) + "|")
}

// Row prints a row of the table.
func Row(cells ...string) { fmt.Println("|", strings.Join(cells, " | "), "|") }

// Times shows a ratio of times, with its terms: "0.25× (50 ms / 200 ms)".
func Times(a, b Sample) string {
	return fmt.Sprintf("%s (%s / %s)", Ratio(a.Time.Seconds()/b.Time.Seconds()), Duration(a.Time), Duration(b.Time))
}

// Memories shows a ratio of peak memory, with its terms.
func Memories(a, b Sample) string {
	return fmt.Sprintf("%s (%d MB / %d MB)", Ratio(float64(a.Memory)/float64(b.Memory)), a.Memory/1e6, b.Memory/1e6)
}

// Ratio shows a ratio to two digits, or three from 1 up.
func Ratio(ratio float64) string {
	if ratio < 1 {
		return fmt.Sprintf("%.2g×", ratio)
	}
	return fmt.Sprintf("%.3g×", ratio)
}

// Duration shows a time to three digits.
func Duration(d time.Duration) string {
	if d < 999*time.Millisecond {
		return fmt.Sprintf("%.3g ms", d.Seconds()*1000)
	}
	return fmt.Sprintf("%.3g s", d.Seconds())
}
