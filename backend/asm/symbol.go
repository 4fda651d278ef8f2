package asm

import (
	"debug/elf"
	"math/bits"
	"strconv"
	"strings"

	"minicc/backend/obj"
)

// A symbol is a name, or a place that has none.
type symbol struct {
	name string
	pos  Position // of its definition, or else of its first mention
	term term     // the symbol as an expression
	attributes

	// At most one of these defines it; but an equation is given a place when it is evaluated.
	place
	equals *equation
	common *common

	isTemporary bool // it has no name that text could use: a numeric label, ".", or an earlier value of a name
	isMentioned bool // by an expression
	isWeakRef   bool // by .weakref
	isNeeded    bool // by the object file
	index       uint32
}

// attributes are what directives say of a name.
type attributes struct {
	binding    obj.Binding
	isLocal    bool // by .local
	typ        elf.SymType
	visibility elf.SymVis
	size       *Expr
	versions   []version
}

// An equation defines a symbol by an expression.
type equation struct {
	expr      Expr
	isWeakRef bool
	isOpen    bool    // it is being evaluated
	value     value   // as of epoch
	base      *symbol // from which it has its place
	epoch     int
}

type common struct{ size, align int64 }

// A version is a second name, with '@' in it, that .symver gives.
type version struct {
	name     string
	replaces bool
}

type symbolTable struct {
	symbols []*symbol // in the order of their first mention
	named   map[string]*symbol
	numeric map[uint64]*numericLabel
}

// A numericLabel holds what 1b and 1f refer to.
type numericLabel struct{ last, next *symbol }

func (s *symbol) isDefined() bool { return s.fragment != nil || s.equals != nil || s.common != nil }

// isPrivate reports whether the symbol is left out of the object unless that needs it.
func (s *symbol) isPrivate() bool {
	return s.isTemporary || s.binding == obj.Local && strings.HasPrefix(s.name, ".L")
}

func (a *assembler) newSymbol(name string, isTemporary bool) *symbol {
	s := &symbol{name: name, pos: a.pos, isTemporary: isTemporary}
	s.term.symbol, a.symbols = s, append(a.symbols, s)
	a.spend(3 * recordWork)
	return s
}

// symbol returns the symbol that a name stands for now.
func (a *assembler) symbol(name string) *symbol {
	s := a.named[name]
	if s == nil {
		s = a.newSymbol(name, false)
		put(&a.named, name, s)
	}
	return s
}

// temporary returns a new symbol for a place.
func (a *assembler) temporary(at place) *symbol {
	s := a.newSymbol(".L", true)
	s.place = at
	return s
}

// here returns a symbol for the next byte.
func (a *assembler) here() *symbol { return a.temporary(a.current.end()) }

// numericLabel returns the next label with a number, or the last one, which may be nil.
func (a *assembler) numericLabel(number uint64, forward bool) *symbol {
	l := a.numeric[number]
	if l == nil {
		l = new(numericLabel)
		put(&a.numeric, number, l)
	}
	if !forward {
		return l.last
	}
	if l.next == nil {
		l.next = a.newSymbol(strconv.FormatUint(number, 10)+"f", true)
	}
	return l.next
}

func (a *assembler) label(name string) {
	if number, err := strconv.ParseUint(name, 10, 63); isDigit(name[0]) && err == nil {
		s := a.numericLabel(number, true)
		s.name, s.place = ".L"+name, a.current.end()
		*a.numeric[number] = numericLabel{last: s}
		return
	}
	if s := a.named[name]; s == nil || s.equals != nil || s.place != a.current.end() {
		a.define(name).place = a.current.end()
	}
}

// define returns the symbol for a name that is about to be defined.
func (a *assembler) define(name string) *symbol {
	s := a.symbol(name)
	if s.equals != nil { // what has used the name so far keeps the old value
		old := s
		delete(a.named, name)
		s = a.symbol(name)
		s.attributes, old.attributes, old.isTemporary = old.attributes, attributes{}, true
	} else if s.isDefined() {
		a.failf("'%s' is already defined, at %v", name, s.pos)
	}
	s.pos = a.pos
	return s
}

// assign obeys name = text.
func (a *assembler) assign(name, text string) {
	a.needsContext = true
	if strings.HasPrefix(text, "%") {
		a.check(Unknown("symbols that stand for registers"))
	}
	switch e := a.expr(text); {
	case e.Modifier != "":
		a.check(Unknown("symbols that stand for relocations"))
	case name == ".":
		a.addTail(&tail{kind: originTail, amount: e, pattern: []byte{0}})
	default:
		a.define(name).equals = &equation{expr: e, epoch: -1}
	}
}

func (a *assembler) symbolDirective(name, operands string) bool {
	each := func(change func(s *symbol)) {
		for _, operand := range SplitOperands(operands) {
			change(a.symbol(a.nameOperand(operand)))
		}
	}
	switch name {
	case ".globl", ".global":
		each(func(s *symbol) {
			if s.isLocal = false; s.binding != obj.Weak {
				s.binding = obj.Global
			}
		})
	case ".weak":
		each(func(s *symbol) { s.binding, s.isLocal = obj.Weak, false })
	case ".local":
		each(func(s *symbol) { s.binding, s.isLocal = obj.Local, true })
	case ".hidden":
		each(func(s *symbol) { s.visibility = elf.STV_HIDDEN })
	case ".protected":
		each(func(s *symbol) { s.visibility = elf.STV_PROTECTED })
	case ".internal":
		each(func(s *symbol) { s.visibility = elf.STV_INTERNAL })
	case ".type":
		symbol, rest := cutSymbol(operands)
		a.symbol(a.nameOperand(operands[:len(operands)-len(rest)])).typ = a.symbolType(symbol, skipComma(rest))
	case ".size":
		parts := a.operands(operands, 2, 2)
		size := a.expr(parts[1])
		a.symbol(a.nameOperand(parts[0])).size = &size
	case ".set", ".equ", ".equiv":
		parts := a.operands(operands, 2, 2)
		if s := a.named[a.nameOperand(parts[0])]; name == ".equiv" && s != nil && s.isDefined() {
			a.failf("'%s' is already defined, at %v", s.name, s.pos)
		}
		a.assign(a.nameOperand(parts[0]), parts[1])
	case ".weakref":
		parts := a.operands(operands, 2, 2)
		target := a.symbol(a.nameOperand(parts[1]))
		target.isWeakRef = true
		a.define(a.nameOperand(parts[0])).equals = &equation{expr: target.expr(), isWeakRef: true, epoch: -1}
	case ".comm", ".lcomm", ".tls_common":
		a.defineCommon(name, a.operands(operands, 2, 3))
	case ".symver":
		a.addVersion(a.operands(operands, 2, 3))
	default:
		return false
	}
	return true
}

func (a *assembler) symbolType(symbol, word string) elf.SymType {
	switch strings.Trim(word, `@%#" `) {
	case "function", "STT_FUNC":
		return elf.STT_FUNC
	case "object", "STT_OBJECT":
		return elf.STT_OBJECT
	case "tls_object", "STT_TLS":
		return elf.STT_TLS
	case "notype", "STT_NOTYPE":
		return elf.STT_NOTYPE
	case "gnu_indirect_function", "STT_GNU_IFUNC":
		return elf.STT_GNU_IFUNC
	}
	a.check(Unknown("the type '%s' that '%s' is given", word, symbol))
	return elf.STT_NOTYPE
}

func (a *assembler) defineCommon(directive string, parts []string) {
	size := a.bounded(parts[1], 0, 0, obj.MaxSize)
	natural := int64(1) << min(bits.Len64(uint64(max(size, 1)-1)), 4)
	if directive == ".lcomm" {
		natural = 1 << min(bits.Len64(uint64(max(size, 1)))-1, 3)
	}
	align, name := a.alignment(parts[2], natural), a.nameOperand(parts[0])
	if s := a.named[name]; s != nil && s.common != nil {
		s.common.size, s.common.align = max(s.common.size, size), max(s.common.align, align)
		return
	}
	s := a.define(name)
	if s.typ, s.size = elf.STT_OBJECT, &(Expr{addend: size}); directive == ".tls_common" {
		s.typ = elf.STT_TLS
	}
	if directive != ".lcomm" && !s.isLocal {
		s.common = &common{size, align}
		return
	}
	before := a.current
	a.current = a.subsection(a.section(standardSection(".bss")), 1) // after what the text itself puts there
	a.align(align, 0, []byte{0})
	s.place = a.current.end()
	a.fill(Number(size), []byte{0})
	a.current = before
}

func (a *assembler) addVersion(parts []string) {
	s, name := a.symbol(a.nameOperand(parts[0])), strings.Trim(parts[1], `"`)
	if !strings.Contains(name, "@") || strings.Contains(name, "\x00") {
		a.failf("'%s' names no version: that follows '@'", name)
	}
	if parts[2] != "" && parts[2] != "remove" {
		a.check(Unknown("'%s' after '.symver'", parts[2]))
	}
	s.versions = append(s.versions, version{name, parts[2] == "remove" || strings.Contains(name, "@@@")})
}
