package compare

import (
	"bytes"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"
)

// writeTable prints the report for people: how it was made, a table for each reference (or one
// list of verdicts if nothing was measured), and the count.
func (r *report) writeTable(w io.Writer) error {
	var b bytes.Buffer
	fmt.Fprintf(&b, "target:    %s", r.Target)
	if r.Emulator != "" {
		fmt.Fprintf(&b, ", emulated by %s", r.Emulator)
	}
	own := r.Compilers[miniccIndex].Command
	fmt.Fprintf(&b, "\ncompiler:  %s\n", strings.Join(append([]string{filepath.Base(own[0])}, own[1:]...), " "))
	for _, c := range r.Compilers[baselineIndex:] {
		fmt.Fprintf(&b, "reference: %s\n", strings.Join(c.Command, " "))
	}
	for i, m := range r.Means {
		fmt.Fprintf(&b, "\nminicc / %s, by median %s; below 1 is better\n", m.Against, r.describeTimes())
		r.measurements(baselineIndex+i, m).write(&b)
	}
	if len(r.Means) == 0 {
		var t table
		for _, row := range r.Programs {
			t = append(t, line{cells: []string{row.Name}, note: row.verdict()})
		}
		b.WriteString("\n")
		t.write(&b)
	}
	for _, row := range r.Programs {
		if row.Diagnosis != "" {
			fmt.Fprintf(&b, "\nwhy %s %s:\n%s\n", row.Name, row.Status, row.Diagnosis)
		}
	}
	fmt.Fprintf(&b, "\n%s\n", r.tally())
	_, err := b.WriteTo(w)
	return err
}

func (r *report) describeTimes() string {
	text := "elapsed time"
	if r.Clock == "cpu" {
		text = "processor time"
	}
	if r.Emulator != "" {
		text += " (run times are emulated)"
	}
	return text
}

func (r *report) measurements(reference int, m mean) table {
	t := table{{cells: []string{"program", "minicc", "reference", "run", "spread", "compile", "size"}}}
	for _, row := range r.Programs {
		l := line{cells: []string{row.Name}}
		if row.Detail != "" {
			l.note = row.verdict()
		}
		if other := row.Results[reference]; other.Ratios != nil {
			spread := "-"
			if len(other.Run) > 1 {
				spread = fmt.Sprintf("±%.1f%%", 100*other.Ratios.Spread)
			}
			l.cells = append(l.cells, formatTime(r.median(row.Results[miniccIndex].Run)), formatTime(r.median(other.Run)),
				formatRatio(other.Ratios.Run), spread, formatRatio(other.Ratios.Compile), formatRatio(other.Ratios.Size))
		}
		t = append(t, l)
	}
	if m.Programs > 0 {
		l := line{cells: []string{"geometric mean", "", "", formatRatio(m.Run), "", formatRatio(m.Compile), formatRatio(m.Size)}}
		if m.Programs < len(r.Programs) {
			l.note = fmt.Sprintf("of %d of the %d programs", m.Programs, len(r.Programs))
		}
		t = append(t, l)
	}
	return t
}

func (r *row) verdict() string {
	if r.Detail == "" {
		return string(r.Status)
	}
	return string(r.Status) + ": " + r.Detail
}

// tally counts the programs of each status.
func (r *report) tally() string {
	counts := map[status]int{}
	var kinds []status
	for _, row := range r.Programs {
		if counts[row.Status]++; row.Status != agrees && !slices.Contains(kinds, row.Status) {
			kinds = append(kinds, row.Status)
		}
	}
	text := fmt.Sprintf("%d of %d programs agree", r.Agreed, len(r.Programs))
	for _, kind := range kinds {
		text += fmt.Sprintf("; %s: %d", kind, counts[kind])
	}
	return text
}

func formatRatio(ratio float64) string { return fmt.Sprintf("%.2f", ratio) }

func formatTime(seconds float64) string { return fmt.Sprintf("%.1f ms", 1000*seconds) }

// A table has its first column aligned left and the others right. A note is free text after
// the last cell of its line.
type table []line

type line struct {
	cells []string
	note  string
}

func (t table) write(b *bytes.Buffer) {
	var widths []int
	for _, l := range t {
		for i, cell := range l.cells {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	for _, l := range t {
		text := fmt.Sprintf("%-*s", widths[0], l.cells[0])
		for i, cell := range l.cells[1:] {
			text += fmt.Sprintf("  %*s", widths[i+1], cell)
		}
		fmt.Fprintln(b, strings.TrimRight(text+"  "+l.note, " "))
	}
}
