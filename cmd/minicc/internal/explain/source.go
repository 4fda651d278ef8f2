package explain

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"minicc/frontend/source"
	"minicc/mid/il"
)

// An extent is the lines of one function's definition.
type extent struct {
	sym         *il.Symbol
	file        int32
	first, last int32
}

// findExtents must see m before anything is inlined.
func findExtents(m *il.Module) []extent {
	var extents []extent
	for _, p := range m.Procs() {
		e := extent{p.Sym, p.Pos.File, p.Pos.Line, p.Pos.Line}
		for _, b := range p.Blocks {
			for l := range b.All() {
				if l.Pos.File == e.file {
					e.last = max(e.last, l.Pos.Line)
				}
			}
		}
		extents = append(extents, e)
	}
	return extents
}

// sourceLines returns the source of the function, and then that of each function that was inlined into it.
func (r *recorder) sourceLines(extents []extent) []line {
	var lines []line
	texts := map[int32][]string{}
	rank := map[*il.Symbol]int{r.sym: -1}
	slices.SortStableFunc(extents, func(a, b extent) int { return cmp.Compare(rank[a.sym], rank[b.sym]) })
	for _, e := range extents {
		if !r.mentions(e) {
			continue
		}
		path, heading := r.files[e.file-1], r.files[e.file-1]
		if texts[e.file] == nil {
			texts[e.file] = readLines(path)
		}
		if e.sym != r.sym {
			heading = e.sym.Name + ", inlined from " + path
		}
		if int(e.first) > len(texts[e.file]) {
			heading += " (which cannot be read)"
		}
		lines = append(lines, line{Spans: []span{{Text: heading, Class: "heading"}}})
		lines = append(lines, r.excerpt(texts[e.file], e)...)
	}
	return lines
}

func (r *recorder) mentions(e extent) bool {
	for n := e.first; n <= e.last; n++ {
		if r.positions[il.Pos{File: e.file, Line: n}] {
			return true
		}
	}
	return false
}

// readLines returns the lines of a file. Standard input, and a name that #line has made up, have none.
func readLines(path string) []string {
	data, _ := source.Read(path)
	text, _ := source.DecodeC(data)
	return slices.Collect(strings.Lines(text))
}

// excerpt returns the lines of e, and the closing braces that follow its last statement.
func (r *recorder) excerpt(text []string, e extent) []line {
	var lines []line
	depth := 0
	for n := max(int(e.first), 1); n <= len(text) && (n <= int(e.last) || depth > 0); n++ {
		spans := r.sourceSpans(strings.TrimSuffix(text[n-1], "\n"))
		for _, piece := range spans {
			if piece.Class == "" {
				depth += strings.Count(piece.Text, "{") - strings.Count(piece.Text, "}")
			}
		}
		lines = append(lines, line{Gutter: strconv.Itoa(n), Spans: spans, Place: placeName(e.file, n)})
	}
	return lines
}

// sourceSpans divides a line of C. It sees one line at a time, so it takes the later lines of a long comment for code.
func (r *recorder) sourceSpans(s string) []span {
	var spans []span
	for s != "" {
		start, end, class := findQuoteOrComment(s)
		for _, word := range splitWords(s[:start], "$") {
			isMember := len(spans) > 0 && (strings.HasSuffix(spans[len(spans)-1].Text, ".") || strings.HasSuffix(spans[len(spans)-1].Text, "->"))
			if isKeywordOfC(word.Text) {
				word.Class = "keyword"
			} else if r.names[word.Text] && !isMember {
				word.Class, word.Variable = "variable", word.Text
			}
			spans = append(spans, word)
		}
		if start < end {
			spans = append(spans, span{Text: s[start:end], Class: class})
		}
		s = s[end:]
	}
	return spans
}

// findQuoteOrComment returns the bounds of the first literal or comment in s. With none, both are len(s).
func findQuoteOrComment(s string) (start, end int, class string) {
	for start = range len(s) {
		switch rest := s[start:]; {
		case strings.HasPrefix(rest, "/*") && strings.Contains(rest[2:], "*/"):
			return start, start + len("/**/") + strings.Index(rest[2:], "*/"), "note"
		case strings.HasPrefix(rest, "/*"), strings.HasPrefix(rest, "//"):
			return start, len(s), "note"
		case rest[0] == '"', rest[0] == '\'':
			for end = start + 1; end < len(s) && s[end] != rest[0]; end++ {
				if s[end] == '\\' {
					end++
				}
			}
			return start, min(end+1, len(s)), "literal"
		}
	}
	return len(s), len(s), ""
}

func isKeywordOfC(word string) bool {
	switch word {
	case "break", "case", "char", "const", "continue", "default", "do", "double", "else", "enum", "extern", "float", "for",
		"goto", "if", "inline", "int", "long", "register", "restrict", "return", "short", "signed", "sizeof", "static",
		"struct", "switch", "typedef", "union", "unsigned", "void", "volatile", "while":
		return true
	}
	return false
}
