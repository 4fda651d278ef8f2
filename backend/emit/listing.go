package emit

import (
	"bytes"
	"debug/elf"
	"fmt"
	"math/bits"
	"strings"

	"minicc/backend/dwarf"
	"minicc/backend/obj"
	"minicc/mid/il"
)

// Assembly returns the module as text for GNU as. It needs Options.Assembly.
func (m *Module) Assembly() []byte {
	out, mentioned := listing{m: m}, m.mentioned()
	if m.options.Debug {
		for i, file := range m.module.Files {
			out.directive(".file %d %s", i+1, quoted([]byte(file)))
		}
	}
	for _, sym := range m.module.Symbols {
		switch {
		case sym.Is(il.PerFrame):
		case sym.AliasOf != nil:
			out.binding(sym)
			out.directive(".set %s, %s", symbolText(sym.Name), symbolText(aliased(sym).Name))
		case !sym.IsDefined():
			if mentioned[sym] {
				out.reference(sym)
			}
		case sym.Proc != nil:
			out.procedure(m.codeOf(sym), sym)
		case m.isCommon(sym):
			out.common(sym)
		default:
			out.data(sym)
		}
	}
	for _, stub := range m.stubs {
		out.procedure(stub.code, &il.Symbol{Name: stub.names[0]})
		for _, name := range stub.names[1:] {
			out.directive(".globl %s", name)
			out.directive(".set %s, %s", name, stub.names[0])
		}
	}
	for _, h := range hooks(m.module) {
		out.section(hookAtom(h))
		out.directive(".quad %s", symbolText(h.Sym.Name))
	}
	out.directive(`.section .note.GNU-stack,"",%%progbits`)
	return out.Bytes()
}

// mentioned returns the symbols that the code and the data refer to.
func (m *Module) mentioned() map[*il.Symbol]bool {
	all := map[*il.Symbol]bool{}
	for _, sym := range m.module.Symbols {
		if sym.Data != nil {
			for _, r := range sym.Data.Relocs {
				all[r.Sym] = true
			}
		} else if sym.Proc != nil && sym.IsDefined() {
			for _, r := range m.codeOf(sym).relocs {
				all[r.to.Sym] = true
			}
		}
	}
	for _, h := range hooks(m.module) {
		all[h.Sym] = true
	}
	return all
}

type listing struct {
	bytes.Buffer
	m *Module // needed only for symbols
}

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
func (out *listing) section(atom obj.Atom) {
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

func (out *listing) binding(sym *il.Symbol) {
	name := symbolText(sym.Name)
	switch out.m.bindingOf(sym) {
	case obj.Weak:
		out.directive(".weak %s", name)
	case obj.Global:
		out.directive(".globl %s", name)
	}
	out.visibility(sym)
}

var visibilityDirectives = [...]string{elf.STV_INTERNAL: ".internal", elf.STV_HIDDEN: ".hidden", elf.STV_PROTECTED: ".protected"}

func (out *listing) visibility(sym *il.Symbol) {
	if directive := visibilityDirectives[visibilityOf(sym)]; directive != "" {
		out.directive("%s %s", directive, symbolText(sym.Name))
	}
}

// reference says what is unusual about a symbol that is defined elsewhere.
func (out *listing) reference(sym *il.Symbol) {
	if sym.Linkage == il.Weak {
		out.directive(".weak %s", symbolText(sym.Name))
	}
	out.visibility(sym)
}

func (out *listing) common(sym *il.Symbol) {
	atom, directive := out.m.commonAtom(sym), ".comm"
	if atom.Kind.IsThreadLocal() {
		directive = ".tls_common"
	}
	out.visibility(sym)
	out.directive("%s %s,%d,%d", directive, symbolText(sym.Name), atom.Size, atom.Align)
}

func (out *listing) label(sym *il.Symbol, kind string, size int64) {
	name := symbolText(sym.Name)
	out.binding(sym)
	out.directive(".type %s, %%%s", name, kind)
	if size >= 0 {
		out.directive(".size %s, %d", name, size)
	}
	out.WriteString(name + ":\n")
}

func (out *listing) procedure(c *code, sym *il.Symbol) {
	out.section(c.atomFor(sym))
	out.label(sym, "function", -1)
	out.Write(c.text)
	out.directive(".size %[1]s, .-%[1]s", symbolText(sym.Name))
	out.Write(c.poolText)
}

func (out *listing) data(sym *il.Symbol) {
	atom := dataAtom(sym)
	atom.Relocs = make([]obj.Reloc, len(sym.Data.Relocs)) // so that it is not taken for blank
	out.section(atom)
	out.label(sym, "object", atom.Size)
	done := int64(0)
	for _, r := range sym.Data.Relocs {
		out.bytes(atom.Bytes, done, r.Offset)
		out.directive(".quad %s%+d", symbolText(r.Sym.Name), r.Addend)
		done = r.Offset + 8
	}
	out.bytes(atom.Bytes, done, atom.Size)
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
func (a *Assembler) listing() []byte {
	var out listing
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
		case unwindMark:
			out.unwind(a.unwind[m.a])
		case textMark:
			out.directive("%s", a.texts[m.a])
		}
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
	}
}

// poolListing returns the text of the jump tables and constants.
func (a *Assembler) poolListing() []byte {
	pl := &a.pool
	if len(pl.bytes) == 0 {
		return nil
	}
	var out listing
	out.section(pl.atom())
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
