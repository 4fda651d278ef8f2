package asm

import (
	"cmp"
	"slices"
	"strings"

	"minicc/backend/obj"
)

// A Snippet is text that means the same wherever it stands: instructions and data, with labels of their own.
type Snippet struct {
	Code   []byte
	Relocs []Reloc  // in order of offset
	Labels []string // the names that it defines, which it does not export
}

// A Reloc is an [obj.Reloc] that names its symbol.
type Reloc struct {
	obj.Reloc
	Name string
}

// AssembleSnippet returns the code of text. If the text is wrong, or can only be assembled with
// what stands around it, then it returns nil and a guess at the size that is seldom too small.
func AssembleSnippet(target Target, text string) (snippet *Snippet, size int64) {
	a := newAssembler(target, Options{})
	a.isSnippet, a.left = true, limits{maxWork >> 6, maxBytes >> 8}
	a.read("", text)
	a.layOut()
	code := a.sections[0]
	if a.err != nil {
		const longestInstruction = 16
		return nil, longestInstruction * int64(1+strings.Count(text, "\n")+strings.Count(text, ";"))
	}
	size = min(code.size+code.align, a.left.bytes) &^ (a.dialect.InstructionAlign - 1)
	if a.fillSections(); a.err != nil || a.needsContext || code.size%a.dialect.InstructionAlign != 0 {
		return nil, size
	}
	snippet = &Snippet{Code: code.contents}
	for _, r := range code.relocs {
		if r.symbol == nil || r.symbol.isDefined() {
			return nil, size
		}
		snippet.Relocs = append(snippet.Relocs, Reloc{obj.Reloc{Offset: r.offset, Type: r.typ, Addend: r.addend}, r.symbol.name})
	}
	slices.SortStableFunc(snippet.Relocs, func(x, y Reloc) int { return cmp.Compare(x.Offset, y.Offset) })
	for _, s := range a.symbols {
		if s.isDefined() && !s.isTemporary {
			snippet.Labels = append(snippet.Labels, s.name)
		}
	}
	return snippet, size
}

// Code returns the bytes that text puts in .text, with zeros in the fields that are left to the linker.
func Code(target Target, text string) ([]byte, error) {
	a := newAssembler(target, Options{})
	if _, err := a.assemble("", text); err != nil {
		return nil, err
	}
	return a.sections[0].contents, nil
}
