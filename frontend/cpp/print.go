package cpp

import (
	"slices"
	"strconv"
	"strings"

	"minicc/frontend/diag"
)

// Text returns the output of -E: C that preprocesses to the same tokens again,
// laid out as gcc does. It needs [Config.ForText].
func (o *Output) Text(markers bool) []byte {
	w := textWriter{Output: o, markers: markers, atLineStart: true}
	events := o.Events
	for i := 0; ; i++ {
		for ; len(events) > 0 && events[0].Index == i; events = events[1:] {
			w.event(events[0])
		}
		if i == len(o.Tokens) {
			break
		}
		w.token(o.Tokens[i])
	}
	w.endLine()
	return w.out
}

type textWriter struct {
	*Output
	markers     bool
	out         []byte
	file        string // of the line being written
	line        int
	atLineStart bool
	hasBegun    bool  // the main file has been entered
	previous    Token // on this line; only a position before the first
	spaceIsOwed bool  // by the indentation
}

func (w *textWriter) event(e Event) {
	w.endLine()
	switch {
	case e.Kind == startLine:
		w.indent(e.Pos)
	case e.Kind == Pragma:
		w.moveTo(e.Pos)
		w.out = append(w.out, "#pragma "+w.Names.Spell(e.Tokens)+"\n"...)
		w.line++
	case e.Kind == definition:
		w.moveTo(e.Pos)
		text := w.Names.Spell(e.Tokens) + "\n"
		w.out, w.line = append(w.out, text...), w.line+strings.Count(text, "\n")
	case e.Kind == leaveFile:
		w.marker(e.Pos, " 2")
	case !w.hasBegun:
		w.hasBegun = true
		w.marker(e.Pos, "")
	default:
		if from := w.log.FileOf(e.Pos).IncludedAt; from != 0 {
			w.moveTo(from)
		}
		w.marker(e.Pos, " 1")
	}
}

// indent goes on to the line of pos, and almost to its column: the last blank is that of the next token.
func (w *textWriter) indent(pos diag.Pos) {
	const maxIndent = 1000
	w.endLine()
	w.moveTo(pos)
	column := w.log.Position(pos).Column
	w.out = append(w.out, strings.Repeat(" ", max(min(column-2, maxIndent), 0))...)
	w.previous, w.atLineStart, w.spaceIsOwed = Token{Pos: pos}, false, column > 1
}

// token writes t. All of an expansion goes on the line of the macro's name, whose position it has.
func (w *textWriter) token(t Token) {
	text, isSpaced := w.Names.Text(t.Name), t.flags&spaceBefore != 0
	if w.atLineStart { // after _Pragma
		w.moveTo(t.Pos)
		w.previous, w.atLineStart, w.spaceIsOwed = Token{}, false, false
	} else if w.markers && !w.isAssembly && t.Pos != w.previous.Pos && t.flags&(spaceBefore|seam) != 0 && !w.isOnLine(t.Pos) {
		w.indent(t.Pos)
		isSpaced = true
	}
	switch {
	case w.previous.Kind == End:
		isSpaced = isSpaced || w.spaceIsOwed || t.Name == '#' // which must not start a directive
	case t.flags&seam != 0 && t.Kind != Bytes && w.previous.Kind != Bytes:
		isSpaced = isSpaced || keepApart(w.previous.Kind, w.Names.Text(w.previous.Name), text)
	}
	if isSpaced {
		w.out = append(w.out, ' ')
	}
	if t.Kind == Bytes {
		text = listOfNumbers(text)
	}
	w.out = append(w.out, text...)
	if w.previous = t; t.Kind == comment {
		w.line += strings.Count(text, "\n")
	}
}

// keepApart reports whether gcc puts a blank between two tokens that a macro has brought together.
func keepApart(leftKind Kind, left, right string) bool {
	switch b := right[0]; {
	case leftKind == Number && (b == '+' || b == '-' || b == '\''), leftKind == Identifier && (b == '"' || b == '\''):
		return true
	}
	return left == ":" && right == ":" || WouldJoin(leftKind, left, right)
}

// WouldJoin reports whether two tokens might be read as others if nothing stood between them.
func WouldJoin(leftKind Kind, left, right string) bool {
	a, b := left[len(left)-1], right[0]
	startsWord := isLetter(b) || isDigit(b) || b >= 0x80 || b == '\\'
	switch leftKind {
	case Identifier:
		return startsWord || (b == '"' || b == '\'') && len(left) <= len("u8")
	case Number:
		return startsWord || b == '.' || (b == '+' || b == '-') && (a|0x20 == 'e' || a|0x20 == 'p')
	case Punctuator:
		return longPunctuator(string([]byte{a, b})) != "" || a == '.' && (b == '.' || isDigit(b)) || a == '/' && (b == '/' || b == '*')
	}
	return leftKind == Other && a == '\\' && b|0x20 == 'u'
}

func (w *textWriter) endLine() {
	if !w.atLineStart {
		w.out = append(w.out, '\n')
		w.line++
		w.atLineStart = true
	}
}

func (w *textWriter) isOnLine(pos diag.Pos) bool {
	file, line := w.log.Line(pos)
	return file == w.file && line == w.line
}

// moveTo goes from the start of a line to the start of that of pos.
func (w *textWriter) moveTo(pos diag.Pos) {
	const maxBlankLines = 7
	file, line := w.log.Line(pos)
	if gap := line - w.line; w.markers && file == w.file && 0 <= gap && gap <= maxBlankLines {
		w.out = append(w.out, strings.Repeat("\n", gap)...)
		w.line = line
		return
	}
	w.marker(pos, "")
}

// marker writes a line marker. Its flags are gcc's: 1 enters a file, 2 returns to one, 3 is a system header.
func (w *textWriter) marker(pos diag.Pos, flags string) {
	w.file, w.line = w.log.Line(pos)
	if w.log.InSystemHeader(pos) {
		flags += " 3"
	}
	if w.markers {
		w.out = append(w.out, "# "+strconv.Itoa(w.line)+" "+quote(w.file)+flags+"\n"...)
	}
}

// Definitions returns the output of -dM: the macros defined at the end, sorted.
func (o *Output) Definitions() []byte {
	var lines []string
	for _, m := range o.macros {
		if m != nil && !m.dynamic {
			lines = append(lines, o.spellDefinition(m)+"\n")
		}
	}
	slices.Sort(lines)
	return []byte(strings.Join(lines, ""))
}

func (o *Output) spellDefinition(m *macro) string {
	return "#define " + o.Names.Text(m.name.Name) + o.spellParameters(m) + " " + o.Names.Spell(m.body)
}

func (o *Output) spellParameters(m *macro) string {
	if !m.functionLike {
		return ""
	}
	names := make([]string, len(m.params))
	for i, param := range m.params {
		names[i] = o.Names.Text(param)
	}
	list := strings.Join(names, ",")
	if m.variadic {
		list = strings.TrimSuffix(list, "__VA_ARGS__") + "..."
	}
	return "(" + list + ")"
}
