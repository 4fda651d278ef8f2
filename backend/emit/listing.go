package emit

import (
	"bytes"
	"debug/elf"
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"minicc/backend/dwarf"
	"minicc/backend/obj"
)

// Assembly returns the module as text for GNU as.
// It describes the very object that Finish returns, if there is one.
func (m *Module) Assembly() []byte {
	var out listing
	m.keepText()
	hasOpenText, b := m.NeedsAssembler(), m.build()
	debug, files := dwarf.DescribeForText(b.Object)
	for i, file := range files {
		out.directive(".file %d %s", i+1, quoted([]byte(file)))
	}
	for _, a := range m.module.Assembly {
		out.directive("%s", m.withPosition(a.Text, a.Pos))
	}
	names := map[int32][]obj.Symbol{}
	for _, s := range b.Symbols {
		if s.Name != "" {
			names[s.Atom] = append(names[s.Atom], s)
		}
	}
	for _, s := range names[obj.Undefined] {
		out.attributes(s)
	}
	retained := map[string]bool{} // named sections, which must stay in one piece to keep their order
	for _, atom := range b.Atoms {
		retained[atom.Section] = retained[atom.Section] || atom.Retain && atom.Section != ""
	}
	for i, atom := range b.Atoms {
		atom.Retain = atom.Retain || retained[atom.Section]
		if hasOpenText && atom.Kind == obj.Text { // a statement that says .text must come back to its function
			atom.Retain = false
		}
		out.atom(b.Object, atom, names[int32(i)], b.labelled(int32(i)))
	}
	out.debugSections(b, debug)
	if b.Features != 0 {
		out.atom(b.Object, m.arch.FeaturesNote(b.Features), nil, nil)
	}
	out.directive(`.section .note.GNU-stack,"",%%progbits`)
	return out.Bytes()
}

type listing struct{ bytes.Buffer }

func (out *listing) directive(format string, args ...any) {
	out.WriteByte('\t')
	fmt.Fprintf(out, format, args...)
	out.WriteByte('\n')
}

var sectionForms = [obj.NumKinds]struct{ flags, kind string }{
	obj.Text: {"ax", "progbits"}, obj.ReadOnly: {"a", "progbits"}, obj.RelRO: {"aw", "progbits"},
	obj.Data: {"aw", "progbits"}, obj.Zero: {"aw", "nobits"},
	obj.ThreadData: {"awT", "progbits"}, obj.ThreadZero: {"awT", "nobits"},
	obj.PreinitArray: {"aw", "preinit_array"}, obj.InitArray: {"aw", "init_array"}, obj.FiniArray: {"aw", "fini_array"},
}

// section moves to the aligned start of an atom.
func (out *listing) section(atom *obj.Atom) {
	placement := atom.Placement()
	form := sectionForms[placement.Kind]
	if obj.IsNote(placement.Name) {
		form.kind = "note"
	}
	if atom.Retain && !placement.Kind.IsHookList() { // those are kept anyway, and must stay in order
		form.flags, form.kind = form.flags+"R", form.kind+",unique,1" // apart from what may be dropped
	}
	out.WriteByte('\n')
	out.directive(`.section %s,"%s",%%%s`, symbolText(placement.SectionName()), form.flags, form.kind)
	if atom.Align > 1 {
		out.directive(".p2align %d", bits.TrailingZeros64(uint64(atom.Align)))
	}
}

var visibilityDirectives = [...]string{elf.STV_INTERNAL: ".internal", elf.STV_HIDDEN: ".hidden", elf.STV_PROTECTED: ".protected"}

// attributes says of a symbol what GNU as would not assume.
func (out *listing) attributes(s obj.Symbol) {
	if s.Binding == obj.Weak {
		out.directive(".weak %s", symbolText(s.Name))
	} else if s.Binding == obj.Global && s.Atom != obj.Undefined {
		out.directive(".globl %s", symbolText(s.Name))
	}
	if directive := visibilityDirectives[s.Visibility]; directive != "" {
		out.directive("%s %s", directive, symbolText(s.Name))
	}
}

// atom lists an atom under its names, which all stand for its start. If it has a text, that stands for its contents.
func (out *listing) atom(o *obj.Object, atom *obj.Atom, names []obj.Symbol, text []byte) {
	if len(names) == 1 && names[0].Binding == obj.Common {
		directive := map[obj.Kind]string{obj.Zero: ".comm", obj.ThreadZero: ".tls_common"}[atom.Kind]
		out.attributes(names[0])
		out.directive("%s %s,%d,%d", directive, symbolText(names[0].Name), atom.Size, atom.Align)
		return
	}
	out.section(atom)
	kind := "object"
	if atom.Kind == obj.Text {
		kind = "function"
	}
	for _, s := range slices.Backward(names) { // aliases first
		out.attributes(s)
		if s.Type == obj.IndirectSymbol {
			out.directive(".type %s, %%gnu_indirect_function", symbolText(s.Name))
		} else {
			out.directive(".type %s, %%%s", symbolText(s.Name), kind)
		}
		out.WriteString(symbolText(s.Name) + ":\n")
	}
	if out.Write(text); text == nil {
		done := int64(0)
		for _, r := range atom.Relocs {
			out.bytes(atom.Bytes, done, r.Offset)
			out.directive(".quad %s%+d", symbolText(o.Symbols[r.Symbol].Name), r.Addend)
			done = r.Offset + 8
		}
		out.bytes(atom.Bytes, done, atom.Size)
	}
	for _, s := range names {
		out.directive(".size %[1]s, .-%[1]s", symbolText(s.Name))
	}
}

// bytes lists a range of data, which is zero beyond its end.
func (out *listing) bytes(data []byte, from, to int64) {
	const perLine = 32
	for end := min(to, int64(len(data))); from < end; from = min(from+perLine, end) {
		out.directive(".ascii %s", quoted(data[from:min(from+perLine, end)]))
	}
	if from < to {
		out.directive(".zero %d", to-from)
	}
}

func quoted(data []byte) string {
	var text strings.Builder
	text.WriteByte('"')
	for _, c := range data {
		if c < ' ' || c > '~' || c == '"' || c == '\\' {
			fmt.Fprintf(&text, `\%03o`, c)
		} else {
			text.WriteByte(c)
		}
	}
	return text.String() + `"`
}

// symbolText quotes a name unless it is an ordinary one.
func symbolText(name string) string {
	for i, c := range name {
		if isLetter := c == '_' || c == '.' || c|' ' >= 'a' && c|' ' <= 'z'; !isLetter && (i == 0 || c < '0' || c > '9') {
			return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(name) + `"`
		}
	}
	return name
}

func (a *Assembler) labelName(l Label) string { return fmt.Sprintf(".L%d_%d", a.index, l) }

// listing returns the text of the instructions.
func (a *Assembler) listing(c *code) []byte {
	var out listing
	var steps *stepListing
	if a.described != nil {
		steps = newStepListing(c, a.described.Steps)
	}
	used := make([]bool, len(a.labels))
	for _, m := range a.marks {
		if m.kind == branchMark {
			used[m.a] = true
		}
	}
	for _, t := range a.pool.tables {
		for _, l := range t.labels {
			used[l] = true
		}
	}
	out.directive(".cfi_startproc")
	if h := a.handler; h != nil {
		out.directive(".cfi_personality %#x, %s", dwarf.RelativePointers, symbolText(h.personality.Name))
		out.directive(".cfi_lsda %#x, %d", dwarf.SignedNumbers, h.distance)
	}
	for _, m := range a.marks {
		switch m.kind {
		case labelMark:
			if used[m.a] {
				out.WriteString(a.labelName(Label(m.a)) + ":\n")
			}
		case branchMark:
			out.directive("%s", a.m.target.BranchText(m.branch, a.labelName(Label(m.a))))
		case alignMark:
			out.directive(".p2align %d,,%d", bits.TrailingZeros32(uint32(m.a)), m.b)
		case lineMark:
			out.directive(".loc %d %d", m.a, m.b)
		case stepMark:
			steps.before(&out, int(m.a))
		case unwindMark:
			out.unwind(a.unwind[m.a])
		case textMark:
			out.directive("%s", a.texts[m.a])
		}
	}
	if steps != nil {
		steps.end(&out)
	}
	out.directive(".cfi_endproc")
	return out.Bytes()
}

func (out *listing) unwind(u obj.Unwind) {
	switch u.Op {
	case obj.DefineCFA:
		out.directive(".cfi_def_cfa %d, %d", u.Register, u.Value)
	case obj.SaveRegister:
		out.directive(".cfi_offset %d, %d", u.Register, u.Value)
	case obj.RestoreRegister:
		out.directive(".cfi_restore %d", u.Register)
	case obj.RememberState:
		out.directive(".cfi_remember_state")
	case obj.RestoreState:
		out.directive(".cfi_restore_state")
	case obj.ToggleSigned:
		out.directive(".cfi_negate_ra_state")
	}
}

// poolListing returns the text of the jump tables and constants.
func (a *Assembler) poolListing() []byte {
	pl := &a.pool
	var out listing
	out.WriteString(a.poolName() + ":\n")
	done := int64(0)
	for _, t := range pl.tables {
		for _, l := range t.labels {
			if done += pl.entrySize(); pl.relative {
				out.directive(".long %s-(%s)", a.labelName(l), a.Name(Ref{Offset: t.offset}, ""))
			} else {
				out.directive(".quad %s", a.labelName(l))
			}
		}
	}
	out.bytes(pl.bytes, done, int64(len(pl.bytes)))
	return out.Bytes()
}
