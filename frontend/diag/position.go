// Package diag holds source positions and the errors and warnings that refer to them.
//
// A Log belongs to one translation unit. The preprocessor registers each file
// that it enters, which gives every byte a Pos; later stages report against
// those; the driver prints the Log in gcc's format, with the source line, a
// caret and the chain of includes. A Log is not safe for concurrent use.
package diag

import (
	"fmt"
	"slices"
	"sort"
	"unicode/utf8"
)

// Pos identifies one byte of one inclusion of a source file. Zero is no position.
// Only those that [Log.Plain] returns are offsets, to compare or to compute with.
type Pos uint32

// Position is a Pos as people read it, after #line has had its say.
// Lines and columns start at 1, and columns count characters.
type Position struct {
	File         string
	Line, Column int
}

// String returns "file:line:column".
func (p Position) String() string { return fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Column) }

// File is one inclusion of a source file: a header that is read twice is two Files.
type File struct {
	Name       string
	Text       string // with "\n" line ends
	IncludedAt Pos    // zero for the main file
	Forced     bool   // read before the main file, as -include asks
	System     bool   // warnings in it are not shown

	base       Pos
	lineStarts []int32 // computed on first use
	renumbered []renumbering
}

// A renumbering is the effect of one #line directive.
type renumbering struct {
	index  int // of the first physical line that it applies to
	name   string
	line   int
	system bool
}

// AddFile gives positions to the bytes of f, and to its end.
func (l *Log) AddFile(f *File) *File {
	f.base = l.lastPos + 1
	l.lastPos = f.base + Pos(len(f.Text))
	l.files = append(l.files, f)
	return f
}

// Pos returns the position of the byte at offset.
func (f *File) Pos(offset int) Pos { return f.base + Pos(offset) }

// Renumber gives a name and a number to the line after the one that holds offset.
// Calls must come in order of offset.
func (f *File) Renumber(offset int, name string, line int, system bool) {
	f.renumbered = append(f.renumbered, renumbering{f.lineIndex(offset) + 1, name, line, system})
}

// lineIndex returns the number of line ends before offset.
func (f *File) lineIndex(offset int) int {
	if f.lineStarts == nil {
		f.lineStarts = append(f.lineStarts, 0)
		for i := range len(f.Text) {
			if f.Text[i] == '\n' {
				f.lineStarts = append(f.lineStarts, int32(i+1))
			}
		}
	}
	index, found := slices.BinarySearch(f.lineStarts, int32(offset))
	if !found {
		index--
	}
	return index
}

// numbering returns the #line directive in force on a physical line.
func (f *File) numbering(index int) renumbering {
	n := sort.Search(len(f.renumbered), func(i int) bool { return f.renumbered[i].index > index })
	if n == 0 {
		return renumbering{name: f.Name, line: 1}
	}
	return f.renumbered[n-1]
}

// Files returns the files in the order in which they were read, once for each time.
func (l *Log) Files() []*File { return l.files }

// FileOf returns the file that holds pos, or nil for no position.
func (l *Log) FileOf(pos Pos) *File {
	pos = l.Plain(pos)
	n := sort.Search(len(l.files), func(i int) bool { return l.files[i].base > pos })
	if n == 0 {
		return nil
	}
	return l.files[n-1]
}

// Line returns the file name and line number of pos. It is cheaper than Position.
func (l *Log) Line(pos Pos) (file string, line int) {
	f := l.FileOf(pos)
	if f == nil {
		return "", 0
	}
	index := f.lineIndex(int(l.Plain(pos) - f.base))
	r := f.numbering(index)
	return r.name, r.line + index - r.index
}

// Position resolves pos. No position gives the zero Position.
func (l *Log) Position(pos Pos) Position {
	file, line := l.Line(pos)
	if pos == 0 {
		return Position{}
	}
	before, _ := l.sourceLine(pos)
	if len(before) > maxCountedColumn {
		return Position{file, line, len(before) + 1}
	}
	return Position{file, line, utf8.RuneCountInString(before) + 1}
}

// maxCountedColumn is where columns start to count bytes, so that resolving
// every position of a generated one-line file is not quadratic.
const maxCountedColumn = 1024

// sourceLine returns the physical line that holds pos, split at pos.
func (l *Log) sourceLine(pos Pos) (before, after string) {
	f := l.FileOf(pos)
	offset := int(l.Plain(pos) - f.base)
	index := f.lineIndex(offset)
	end := len(f.Text)
	if index+1 < len(f.lineStarts) {
		end = int(f.lineStarts[index+1]) - 1
	}
	return f.Text[f.lineStarts[index]:offset], f.Text[offset:end]
}

// TextBefore returns the text of the file that holds pos, up to pos.
func (l *Log) TextBefore(pos Pos) string {
	if f := l.FileOf(pos); f != nil {
		return f.Text[:l.Plain(pos)-f.base]
	}
	return ""
}

// InSystemHeader reports whether pos is in a header of the C library or of an -isystem folder.
func (l *Log) InSystemHeader(pos Pos) bool {
	f := l.FileOf(pos)
	return f != nil && (f.System || len(f.renumbered) > 0 && f.numbering(f.lineIndex(int(l.Plain(pos)-f.base))).system)
}
