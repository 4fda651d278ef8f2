package explain

import (
	_ "embed"
	"encoding/json"
	"html"
	"slices"
	"strings"
)

// A page is all that the browser is told.
type page struct {
	Function string   `json:"function"`
	Target   string   `json:"target"`
	Source   []line   `json:"source"`
	Passes   []column `json:"passes"`
	Assembly []line   `json:"assembly"`
	Pressure []chart  `json:"pressure"`
	Spans    []span   `json:"spans"` // what each line's Packed refers to
}

// A column is the function after one pass.
type column struct {
	Pass string `json:"pass"`
	Form form   `json:"form"`
	// Verdict names the checkers that have accepted the pass, and is empty if there are none.
	Verdict string `json:"verdict,omitempty"`
	Open    bool   `json:"open,omitempty"` // shown when the page loads
	Lines   []line `json:"lines"`
}

// A form says what a column's operations and variables are.
type form string

const (
	generic  form = "generic"  // the operations of no machine
	selected form = "selected" // a machine's operations
	located  form = "located"  // and the variables have registers
)

// A line is one line of any column.
type line struct {
	Indent int    `json:"indent,omitempty"`
	Gutter string `json:"gutter,omitempty"`
	Spans  []span `json:"-"`
	// Packed takes the place of Spans in a finished line.
	Packed []int32 `json:"spans"`
	// Place names the source line that this line is, or comes from, as "file number:line".
	Place string `json:"place,omitempty"`
	// Reads holds the variables that an instruction reads, though it does not name them.
	Reads []string `json:"reads,omitempty"`
	// New is set if the column before has no such line.
	New bool `json:"new,omitempty"`
}

// A span is a piece of a line.
type span struct {
	Text  string `json:"text"`
	Class string `json:"class,omitempty"` // for the style sheet
	// Variable is the same in every column for one variable. It is the name
	// in the source, or for a temporary "#" and a number.
	Variable string `json:"variable,omitempty"`
	Register string `json:"register,omitempty"`
}

// A spanTable holds each distinct span once. Columns repeat each other, so that makes a page many times smaller.
type spanTable struct {
	spans []span
	index map[span]int32
}

// pack returns lines with their spans moved into the table.
func (t *spanTable) pack(lines []line) []line {
	packed := slices.Clone(lines)
	for i, l := range lines {
		packed[i].Spans, packed[i].Packed = nil, make([]int32, len(l.Spans))
		for j, s := range l.Spans {
			n, known := t.index[s]
			if !known {
				n = int32(len(t.spans))
				t.spans, t.index[s] = append(t.spans, s), n
			}
			packed[i].Packed[j] = n
		}
	}
	return packed
}

// A chart is the pressure on one class of registers, with a point for each let.
type chart struct {
	Class     string  `json:"class"`
	Registers int     `json:"registers"`
	Points    []point `json:"points"`
}

type point struct {
	Live  int    `json:"live"` // variables, before spilling
	Held  int    `json:"held"` // in registers, after it
	Place string `json:"place,omitempty"`
}

var (
	//go:embed assets/page.html
	skeleton string
	//go:embed assets/page.css
	style string
	//go:embed assets/page.js
	script string
)

func (p *page) html() ([]byte, error) {
	data, err := json.Marshal(p) // it escapes '<', so nothing in it can end the script element
	fill := strings.NewReplacer(
		"{{title}}", html.EscapeString(p.Function),
		"{{style}}", style,
		"{{data}}", string(data),
		"{{script}}", script)
	return []byte(fill.Replace(skeleton)), err
}
