//go:build linux

package main

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"
)

// targetPercent is the share of the faults that count that must be caught.
const targetPercent = 90

// A tally counts the faults that have each verdict.
type tally map[verdict]int

func (t tally) caught() int   { return t[checked] + t[disproved] }
func (t tally) counting() int { return t.caught() + t[survives] }

func (r result) print(w io.Writer) {
	words := map[verdict]string{
		unreached: "unreached", harmless: "harmless", crashes: "crashes", checked: "caught", disproved: "disproved", survives: "SURVIVES",
	}
	text := r.diff()
	if r.sample != nil {
		text += fmt.Sprintf("minicc %v\n%s\n", r.sample, r.detail)
	}
	fmt.Fprintf(w, "%s %v\n    %s\n", words[r.verdict], r.fault, strings.ReplaceAll(strings.TrimSpace(text), "\n", "\n    "))
}

// printTable prints a row for each kind of pass, and returns their sum.
func printTable(w io.Writer, results []result) tally {
	all, kinds := tally{}, map[string]tally{}
	for _, r := range results {
		kind := kindOf(r.path)
		if kinds[kind] == nil {
			kinds[kind] = tally{}
		}
		kinds[kind][r.verdict]++
		all[r.verdict]++
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintln(table, "\tunreached\tharmless\tcrash\twrong code\tby a checker\tby a proof\tsurvive\tcaught\t")
	row := func(name string, t tally) {
		share := "-"
		if t.counting() > 0 {
			share = fmt.Sprintf("%d%%", 100*t.caught()/t.counting())
		}
		fmt.Fprintf(table, "%s\t%d\t%d\t%d\t%d\t%d\t%d\t%d\t%s\t\n", name,
			t[unreached], t[harmless], t[crashes], t.counting(), t[checked], t[disproved], t[survives], share)
	}
	for _, kind := range slices.Sorted(maps.Keys(kinds)) {
		row(kind, kinds[kind])
	}
	row("all", all)
	table.Flush()
	return all
}
