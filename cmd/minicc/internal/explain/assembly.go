package explain

import (
	"fmt"
	"strconv"
	"strings"
)

// assemblyLines returns the function's part of a module's assembly text. Each instruction
// is linked to its let through the .loc before it: see noteOrigins.
func (r *recorder) assemblyLines(text string) []line {
	var lines []line
	var from origin
	last := -1 // the latest instruction of from
	annotate := func() {
		if last >= 0 && len(from.outs) > 0 {
			lines[last].Spans = append(lines[last].Spans, span{Text: "  "}, span{Text: from.result, Class: "globals", Variable: from.outs[0]})
		}
		last = -1
	}
	for s := range strings.Lines(text) {
		switch words := strings.Fields(s); {
		case len(words) == 0, lines == nil && !r.isOwnLabel(strings.TrimSpace(s)):
		case words[0] == ".size":
			annotate()
			return lines
		case words[0] == ".loc":
			annotate()
			var file, number int
			fmt.Sscan(strings.Join(words[1:], " "), &file, &number) // a malformed one leaves no origin
			from = r.originOf(number)
		case strings.HasPrefix(words[0], ".cfi_"):
		case !strings.HasPrefix(s, "\t") && !strings.HasPrefix(s, " "):
			lines = append(lines, line{Spans: []span{{Text: strings.TrimSpace(s), Class: "keyword"}}})
		case strings.HasPrefix(words[0], "."):
			lines = append(lines, line{Indent: 1, Spans: []span{{Text: strings.Join(words, " "), Class: "note"}}})
		default:
			last = len(lines)
			lines = append(lines, line{Indent: 1, Place: r.place(from.pos), Reads: from.args, Spans: []span{
				{Text: fmt.Sprintf("%-7s ", words[0]), Class: "operation"}, {Text: strings.Join(words[1:], " ")},
			}})
		}
	}
	return lines
}

func (r *recorder) isOwnLabel(s string) bool {
	return s == r.sym.Name+":" || s == strconv.Quote(r.sym.Name)+":"
}
