package text

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"minicc/mid/il"
)

// Options says what to print beside the program. The zero Options prints nothing more.
type Options struct {
	// Positions adds the source line of each let.
	Positions bool
}

// Module returns the text of m.
func Module(m *il.Module) string { return Options{}.Module(m) }

// Proc returns the text of one procedure, or of a bare term.
func Proc(p *il.Proc) string { return Options{}.Proc(p) }

// Module returns the text of m. A module that is only a bare term prints as that term.
func (o Options) Module(m *il.Module) string {
	w := &printer{Options: o, tables: make(opTables)}
	if p := onlyTerm(m); p != nil && !o.Positions && len(m.Assembly) == 0 {
		w.proc(p, true)
		return w.String()
	}
	fmt.Fprintf(w, "il %d\n", Version)
	if m.Target != "" {
		fmt.Fprintf(w, "target %s\n", m.Target)
	}
	if o.Positions {
		for _, name := range m.Files {
			fmt.Fprintf(w, "file %q\n", name)
		}
	}
	for _, a := range m.Assembly {
		if fmt.Fprintf(w, "assembly %q", a.Text); o.Positions && a.Pos.File != 0 {
			fmt.Fprintf(w, " {at %d:%d}", a.Pos.File, a.Pos.Line)
		}
		w.WriteByte('\n')
	}
	for i, sym := range m.Symbols {
		if i == 0 || sym.Proc != nil || m.Symbols[i-1].Proc != nil {
			w.WriteByte('\n')
		}
		w.item(sym)
	}
	for _, h := range m.Constructors {
		fmt.Fprintf(w, "constructor %s %d\n", symbolName(h.Sym, 0), h.Priority)
	}
	for _, h := range m.Destructors {
		fmt.Fprintf(w, "destructor %s %d\n", symbolName(h.Sym, 0), h.Priority)
	}
	return w.String()
}

// Proc returns the text of one procedure, or of a bare term.
func (o Options) Proc(p *il.Proc) string {
	w := &printer{Options: o, tables: make(opTables)}
	w.proc(p, p.Bare)
	return w.String()
}

// onlyTerm returns the bare term of m if all else in m goes without saying.
func onlyTerm(m *il.Module) (term *il.Proc) {
	for _, sym := range m.Symbols {
		switch {
		case term == nil && sym.Proc != nil && sym.Proc.Bare:
			term = sym.Proc
		case sym.IsDefined() || len(symbolAttributes(sym)) > 0:
			return nil
		}
	}
	return term
}

type printer struct {
	Options
	bytes.Buffer
	tables opTables
}

func (w *printer) item(sym *il.Symbol) {
	name, attributes := symbolName(sym, 0), symbolAttributes(sym)
	switch {
	case sym.Proc != nil:
		w.proc(sym.Proc, false)
	case sym.Data != nil:
		d := sym.Data
		if d.ReadOnly {
			attributes = append(attributes, "readonly")
		}
		attributes = slices.DeleteFunc(attributes, func(a string) bool { return strings.HasPrefix(a, "align ") })
		fmt.Fprintf(w, "data %s%s", name, braced(append(attributes, layout(d.Size, d.Align)...)))
		if pieces := dataPieces(d); len(pieces) > 0 {
			w.WriteString(" = " + strings.Join(pieces, ",\n  "))
		}
		w.WriteByte('\n')
	case sym.AliasOf != nil:
		fmt.Fprintf(w, "alias %s%s = %s\n", name, braced(attributes), symbolName(sym.AliasOf, 0))
	default:
		fmt.Fprintf(w, "declare %s%s\n", name, braced(attributes))
	}
}

func symbolName(sym *il.Symbol, offset int64) string {
	name := sym.Name
	if name == "" || nameLength(name) != len(name) {
		name = strconv.Quote(name)
	}
	return "@" + name + signed(offset)
}

func signed(offset int64) string {
	if offset == 0 {
		return ""
	}
	return fmt.Sprintf("%+d", offset)
}

func symbolAttributes(sym *il.Symbol) (list []string) {
	switch sym.Linkage {
	case il.Local:
		list = append(list, "local")
	case il.Weak:
		list = append(list, "weak")
	}
	for i, name := range traitNames {
		if sym.Is(1 << i) {
			list = append(list, name)
		}
	}
	if sym.Section != "" {
		list = append(list, "section "+strconv.Quote(sym.Section))
	}
	if sym.Extensions != "" {
		list = append(list, "extensions "+strconv.Quote(string(sym.Extensions)))
	}
	if sym.Align != 0 {
		list = append(list, fmt.Sprint("align ", sym.Align))
	}
	return list
}

func layout(size, align int64) []string {
	return []string{fmt.Sprint("size ", size), fmt.Sprint("align ", max(align, 1))}
}

// braced returns a list of attributes with a space before it, or nothing.
func braced(attributes []string) string {
	if len(attributes) == 0 {
		return ""
	}
	return " {" + strings.Join(attributes, ", ") + "}"
}

func parenthesised(list []string) string { return "(" + strings.Join(list, ", ") + ")" }

// dataPieces spells the contents of d, up to its last byte that is not zero.
func dataPieces(d *il.Data) (pieces []string) {
	const lineLength, shortestGap = 48, 16
	done := int64(0)
	upTo := func(end int64) {
		for done < end {
			rest := d.Bytes[min(done, int64(len(d.Bytes))):min(end, int64(len(d.Bytes)))]
			n := int64(len(rest) - len(bytes.TrimLeft(rest, "\x00")))
			if n == int64(len(rest)) {
				n = end - done
			}
			if n >= shortestGap || n == end-done {
				pieces = append(pieces, fmt.Sprint("zero ", n))
			} else {
				line := make([]byte, min(lineLength, end-done))
				copy(line, rest)
				pieces, n = append(pieces, strconv.QuoteToASCII(string(line))), int64(len(line))
			}
			done += n
		}
	}
	for _, r := range d.Relocs {
		upTo(r.Offset)
		pieces, done = append(pieces, symbolName(r.Sym, r.Addend)), done+8
	}
	upTo(int64(len(bytes.TrimRight(d.Bytes, "\x00"))))
	return pieces
}

// signature spells sig. If names is not nil, it spells the parameters up to their types.
func signature(sig *il.Signature, names []string) string {
	var params []string
	for i, param := range sig.Params {
		s := param.Type.String()
		if names != nil {
			s = names[i]
		}
		if param.Restrict {
			s += " restrict"
		}
		if param.Agg != nil {
			s += " " + aggregate(param.Agg)
		}
		params = append(params, s)
	}
	if sig.Variadic && names != nil {
		params = append(params, "...")
	} else if sig.Variadic {
		params = slices.Insert(params, min(sig.Fixed, len(params)), "...")
	}
	s := parenthesised(params)
	switch {
	case sig.ResultAgg != nil:
		return s + " -> " + aggregate(sig.ResultAgg)
	case len(sig.Results) == 1:
		return s + " -> " + sig.Results[0].String()
	case len(sig.Results) > 1:
		return s + " -> " + parenthesised(mapped(sig.Results, il.Type.String))
	}
	return s
}

func aggregate(agg *il.Aggregate) string {
	list := layout(agg.Size, agg.Align)
	if agg.Complex {
		list = append(list, "complex")
	}
	if agg.Hollow {
		list = append(list, "hollow")
	}
	if agg.InMemory {
		list = append(list, "inmemory")
	}
	for _, f := range agg.Fields {
		list = append(list, fmt.Sprint(f.Type, " ", f.Offset))
	}
	return "byval" + braced(list)
}

func mapped[T any](list []T, spell func(T) string) []string {
	spelled := make([]string, len(list))
	for i, x := range list {
		spelled[i] = spell(x)
	}
	return spelled
}
