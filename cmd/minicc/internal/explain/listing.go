package explain

import (
	"slices"
	"strconv"
	"strings"

	"minicc/mid/analysis"
	"minicc/mid/il"
	"minicc/mid/il/text"
)

// A listing is the printed procedure. Only its text may be read once the next pass has started.
type listing struct {
	text.Listing
	proc      *il.Proc
	ids       []string      // by value: the Variable of its spans
	locations []il.Location // by value, in the column of the assignment
}

func (r *recorder) list(p *il.Proc) listing {
	return listing{Listing: *text.Options{}.List(p), proc: p, ids: r.identities(p)}
}

func (l listing) identify(values []il.Value) []string {
	ids := make([]string, len(values))
	for i, v := range values {
		ids[i] = l.ids[v]
	}
	return ids
}

// globalsOf returns the globals of each block, without disturbing p.
func globalsOf(p *il.Proc) [][]il.Value { return analysis.Liveness(p.Clone()) }

// lines turns a listing into the lines of a column.
func (r *recorder) lines(l listing) []line {
	byName := map[string]il.Value{}
	for v, name := range l.Variables {
		byName[name] = il.Value(v)
	}
	globals := globalsOf(l.proc)
	lines := make([]line, len(l.Lines))
	for i, printed := range l.Lines {
		spans := l.spans(printed.Text, byName)
		var pos il.Pos
		switch {
		case printed.Let != nil:
			pos = printed.Let.Pos
		case printed.Block == l.proc.Entry():
			pos = l.proc.Pos
		case printed.Block != nil:
			spans = append(spans, l.globalSpans(globals[printed.Block.ID])...)
		}
		if r.origins != nil {
			o := r.originOf(int(pos.Line))
			if pos = o.pos; o.let != nil && o.let == printed.Let {
				l.traceRegisters(spans, o)
			}
		}
		if l.locations != nil {
			l.addRegisters(spans, printed, byName)
		}
		lines[i] = line{Indent: printed.Indent, Spans: spans, Place: r.place(pos)}
	}
	return lines
}

// spans divides a line of IL.
func (l listing) spans(s string, byName map[string]il.Value) []span {
	spans := splitWords(s, "%@$.'[]")
	inBraces := false
	for i := range spans {
		word := &spans[i]
		isApplied := i+1 < len(spans) && strings.HasPrefix(strings.TrimLeft(spans[i+1].Text, " "), "(")
		switch v, isVariable := byName[word.Text]; {
		case !isWord(word.Text, "%@$.'[]"):
			inBraces = inBraces && !strings.Contains(word.Text, "}") || strings.Contains(word.Text, "{")
		case inBraces:
			word.Class = "note"
		case slices.Contains([]string{"proc", "let", "in", "fun", "and", "if", "then", "else", "switch", "case", "return"}, word.Text):
			word.Class = "keyword"
		case word.Text[0] == '$':
			word.Class, word.Variable = "variable", strings.Split(word.Text[1:], ".")[0]
		case isApplied || word.Text[0] == '@':
			word.Class = "operation"
		case isVariable:
			word.Class, word.Variable = "variable", l.ids[v]
		}
	}
	return spans
}

func (l listing) globalSpans(globals []il.Value) []span {
	spans := []span{{Text: "  globals", Class: "globals"}}
	for _, v := range globals {
		spans = append(spans, span{Text: " "}, span{Text: l.Variables[v], Class: "globals", Variable: l.ids[v]})
	}
	if len(globals) == 0 {
		spans[0].Text = "  no globals"
	}
	return spans
}

// addRegisters puts its location beside each variable that the line binds.
func (l listing) addRegisters(spans []span, printed text.Line, byName map[string]il.Value) {
	var bound []il.Value
	if printed.Let != nil {
		bound = printed.Let.Outs
	} else if printed.Block != nil {
		bound = printed.Block.Params
	}
	for i, word := range spans {
		if v := byName[word.Text]; word.Class == "variable" && slices.Contains(bound, v) {
			if loc := l.locations[v]; loc.IsReg() {
				spans[i].Register = l.proc.Machine.Registers[loc]
			} else {
				spans[i].Register = "slot " + strconv.Itoa(int(loc-il.FirstSpillSlot))
			}
		}
	}
}

// traceRegisters says which variable each register of a let stands for.
func (l listing) traceRegisters(spans []span, o origin) {
	values, ids := slices.Concat(o.let.Outs, o.let.Args), slices.Concat(o.outs, o.args)
	if len(values) != len(ids) {
		return
	}
	for i, word := range spans {
		at := slices.IndexFunc(values, func(v il.Value) bool { return l.Variables[v] == word.Text })
		if at >= 0 && word.Class == "variable" {
			spans[i].Variable, values[at] = ids[at], il.None
		}
	}
}

// markNew marks the lines that the column before lacks. A variable that is only numbered anew is no change.
func markNew(lines, before []line) {
	count := map[string]int{}
	for _, l := range before {
		count[l.essence()]++
	}
	for i, l := range lines {
		essence := l.essence()
		count[essence]--
		lines[i].New = count[essence] < 0
	}
}

func (l line) essence() string {
	var b strings.Builder
	for _, s := range l.Spans {
		switch {
		case s.Class == "globals":
			return b.String()
		case s.Variable != "":
			b.WriteString(s.Variable)
		default:
			b.WriteString(s.Text)
		}
	}
	return b.String()
}
