package terminal

import (
	"bufio"
	"strings"
)

var oneLine = strings.NewReplacer("\n", `\n`, "\t", `\t`)

// PrintColumns prints rows with their cells aligned, a line each. One very wide cell does not push out the other rows.
func PrintColumns(rows [][]string) {
	const widest = 100
	var widths []int
	for _, row := range rows {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			row[i] = oneLine.Replace(cell)
			if width := TextWidth(row[i]); width <= widest {
				widths[i] = max(widths[i], width)
			}
		}
	}
	w := bufio.NewWriter(Stdout)
	for _, row := range rows {
		var line strings.Builder
		for i, cell := range row {
			line.WriteString(cell + strings.Repeat(" ", 2+max(widths[i]-TextWidth(cell), 0)))
		}
		_, _ = w.WriteString(strings.TrimRight(line.String(), " ") + "\n") // the screen remembers a failure
	}
	_ = w.Flush()
}
