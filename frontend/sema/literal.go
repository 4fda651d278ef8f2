package sema

import (
	"bytes"
	"errors"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"modernc.org/cc/v4"

	"minicc/frontend/constant"
	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
)

const (
	octalDigits   = "01234567"
	decimalDigits = "0123456789"
	hexDigits     = "0123456789abcdefABCDEF"
)

// span returns the length of the longest prefix of s that is made of digits.
func span(s, digits string) int { return len(s) - len(strings.TrimLeft(s, digits)) }

// number checks an integer or floating constant.
func (c *checker) number(pos diag.Pos, text string) tree.Expr {
	base, digits, start, exponent := 10, decimalDigits, 0, "eE"
	switch strings.ToLower(text[:min(2, len(text))]) {
	case "0x":
		base, digits, start, exponent = 16, hexDigits, 2, "pP"
	case "0b":
		c.since(2023, pos, "binary constants")
		base, start, exponent = 2, 2, ""
	}
	end := start + span(text[start:], digits)
	if base != 2 && end < len(text) && (text[end] == '.' || strings.IndexByte(exponent, text[end]) >= 0) {
		return c.floatingConstant(pos, text, start, digits, exponent)
	}
	if base == 10 && text[0] == '0' {
		base = 8
	}
	if len(text)-end >= len("wb") {
		if e := c.bitIntConstant(pos, text[start:end], base, text[end:]); e != nil {
			return e
		}
	}
	value, err := strconv.ParseUint(text[start:end], base, 64)
	if errors.Is(err, strconv.ErrRange) {
		return c.errorf(pos, "the integer constant is too large for any type")
	} else if err != nil {
		return c.errorf(pos, "invalid digits in the integer constant '%s'", text)
	}
	suffix, imaginary := c.cutImaginary(pos, text[end:])
	e := c.integerWithSuffix(pos, constant.Int{Lo: value}, base == 10, suffix)
	if imaginary && e.Type().IsInteger() && e.Type().Size() <= 8 {
		return makeComplex(pos, c.zero(pos, e.Type()), e)
	}
	return e
}

// cutImaginary removes GNU C's i or j from the suffix of a constant.
func (c *checker) cutImaginary(pos diag.Pos, suffix string) (string, bool) {
	if i := strings.IndexAny(suffix, "ijIJ"); i >= 0 {
		c.extension(pos, "imaginary constants")
		return suffix[:i] + suffix[i+1:], true
	}
	return suffix, false
}

// integerWithSuffix gives a constant the first type of its list that holds it (C11 6.4.4.1p5).
func (c *checker) integerWithSuffix(pos diag.Pos, value constant.Int, decimal bool, suffix string) tree.Expr {
	length := strings.Trim(suffix, "uU")
	unsigned := len(suffix) - len(length)
	kind := ctype.Int
	switch {
	case unsigned <= 1 && length == "":
	case unsigned <= 1 && (length == "l" || length == "L"):
		kind = ctype.Long
	case unsigned <= 1 && (length == "ll" || length == "LL"):
		if kind = ctype.LongLong; c.isC89() {
			c.log.Violationf(pos, "long-long", "C89 has no 'long long'")
		}
	default:
		return c.errorf(pos, "invalid suffix '%s' on an integer constant", suffix)
	}
	for ; ; kind++ {
		t := ctype.Basic(kind)
		allowed := t.IsSigned() && unsigned == 0 || !t.IsSigned() && (unsigned == 1 || !decimal)
		if allowed && value.Fits(sizeType(), t) {
			if kind == ctype.Int128 {
				c.log.Violationf(pos, "overflow", "the integer constant is too large for 'long long'")
			}
			return makeInt(pos, t, value)
		}
	}
}

func (c *checker) floatingConstant(pos diag.Pos, text string, start int, digits, exponent string) tree.Expr {
	end := start + span(text[start:], digits)
	if text[end] == '.' {
		end += 1 + span(text[end+1:], digits)
	}
	wellFormed := strings.ContainsAny(text[start:end], digits)
	if end < len(text) && strings.IndexByte(exponent, text[end]) >= 0 {
		end += 1 + min(span(text[end+1:], "+-"), 1)
		length := span(text[end:], decimalDigits)
		end, wellFormed = end+length, wellFormed && length > 0
	} else if start > 0 {
		wellFormed = false // a hexadecimal constant needs an exponent
	}
	if !wellFormed {
		return c.errorf(pos, "malformed floating constant '%s'", text)
	}

	size, imaginary := c.cutImaginary(pos, text[end:])
	t := c.floatingSuffixType(pos, size)
	if t == nil {
		return c.errorf(pos, "invalid suffix '%s' on a floating constant", text[end:])
	} else if t.Kind == ctype.Invalid {
		return invalid(pos)
	}
	if t.Family != ctype.Standard && strings.ContainsAny(size, "fF") {
		c.since(2023, pos, "suffix '"+size+"'")
	} else if strings.Trim(size, "fFlL") != "" {
		c.extension(pos, "suffix '"+size+"'")
	}
	precise := evaluationType(t)
	value := constant.ParseFloat(precise.Kind, text[:end])
	if value.Convert(t.Kind).IsInf() {
		c.log.Warnf(pos, "overflow", "the floating constant is beyond the range of '%s'", t)
	}
	if imaginary {
		return c.withExcess(makeComplex(pos, c.zero(pos, precise), makeFloat(pos, precise, value)), ctype.ComplexOf(t))
	}
	return c.withExcess(makeFloat(pos, precise, value), t)
}

func (c *checker) floatingSuffixType(pos diag.Pos, suffix string) *ctype.Type {
	if suffix == "" && c.SinglePrecisionConstants {
		suffix = "f"
	}
	switch strings.ToLower(suffix) {
	case "d":
		return ctype.Basic(ctype.Double)
	case "bf16", "df", "dd", "dl":
		return c.refuse(pos, "a floating constant with the suffix '%s'", suffix).Type()
	}
	return c.floatNamed(suffix)
}

// splitLiteral returns the type of the characters of a literal, and the text between its quotes.
func (c *checker) splitLiteral(spelling string) (*ctype.Type, string) {
	quote := strings.IndexAny(spelling, `"'`)
	body := spelling[quote+1 : len(spelling)-1]
	switch spelling[:quote] {
	case "L":
		return c.Target.WideChar(), body
	case "u":
		return ctype.Basic(ctype.UShort), body
	case "U":
		return ctype.Basic(ctype.UInt), body
	case "u8":
		if c.isC23() || spelling[quote] == '\'' {
			return ctype.Basic(ctype.UChar), body
		}
	}
	return c.Target.Char(), body
}

// An encoder turns the text of a literal into code units of UTF-8, UTF-16 or UTF-32.
type encoder struct {
	c     *checker
	pos   diag.Pos
	width int64
	out   []byte
}

func (c *checker) encodeLiteral(pos diag.Pos, text string, width int64) []byte {
	e := encoder{c: c, pos: pos, width: width, out: make([]byte, 0, (int64(len(text))+1)*width)}
	for text != "" {
		switch r, size := utf8.DecodeRuneInString(text); {
		case r == '\\' && len(text) > 1:
			text = e.escape(text[1:])
		case width == 1 || size == 1: // bytes that are not UTF-8 are kept
			e.unit(uint64(text[0]))
			text = text[1:]
		default:
			e.character(r)
			text = text[size:]
		}
	}
	return e.out
}

func (e *encoder) unit(value uint64) {
	if value>>(8*e.width) != 0 {
		e.c.log.Violationf(e.pos, "overflow", "escape sequence out of range")
	}
	for i := range e.width {
		e.out = append(e.out, byte(value>>(8*i)))
	}
}

func (e *encoder) character(r rune) {
	switch {
	case e.width == 1:
		e.out = utf8.AppendRune(e.out, r)
	case e.width == 2 && r > 0xffff:
		high, low := utf16.EncodeRune(r)
		e.unit(uint64(high))
		e.unit(uint64(low))
	default:
		e.unit(uint64(r))
	}
}

// escape encodes what follows a backslash (C11 6.4.4.4), and returns the rest of the text.
func (e *encoder) escape(text string) string {
	const names, values = "abefnrtvE\\'\"?", "\a\b\x1b\f\n\r\t\v\x1b\\'\"?"
	switch first := text[0]; {
	case strings.IndexByte(names, first) >= 0:
		if first == 'e' || first == 'E' {
			e.c.extension(e.pos, `escape sequence '\e'`)
		}
		e.unit(uint64(values[strings.IndexByte(names, first)]))
	case '0' <= first && first <= '7':
		length := span(text[:min(3, len(text))], octalDigits)
		value, _ := strconv.ParseUint(text[:length], 8, 64)
		e.unit(value)
		return text[length:]
	case first == 'x':
		end := 1 + span(text[1:], hexDigits)
		value, err := strconv.ParseUint(text[1:end], 16, 64)
		if errors.Is(err, strconv.ErrSyntax) {
			e.c.log.Errorf(e.pos, `\x is not followed by a hexadecimal digit`)
		}
		e.unit(value)
		return text[end:]
	case first == 'u':
		return e.universalName(text[1:], 4)
	case first == 'U':
		return e.universalName(text[1:], 8)
	default:
		e.c.log.Violationf(e.pos, "unknown-escape-sequence", `unknown escape sequence '\%c'`, first)
		return text
	}
	return text[1:]
}

// universalName is C11 6.4.3.
func (e *encoder) universalName(text string, length int) string {
	found := span(text[:min(length, len(text))], hexDigits)
	value, _ := strconv.ParseUint(text[:found], 16, 32)
	r := rune(value)
	if found < length || !utf8.ValidRune(r) || r < 0xa0 && !e.c.hasC23() && !strings.ContainsRune("$@`", r) {
		e.c.log.Errorf(e.pos, "invalid universal character name")
	}
	e.character(r)
	return text[found:]
}

func (c *checker) characterConstant(pos diag.Pos, spelling string) tree.Expr {
	t, text := c.splitLiteral(spelling)
	units := c.encodeLiteral(pos, text, t.Size())
	count := int64(len(units)) / t.Size()
	switch {
	case count == 0:
		return c.errorf(pos, "empty character constant")
	case count > 1 && strings.HasPrefix(spelling, "u8"):
		return c.errorf(pos, "a u8 character constant must be one byte of UTF-8")
	case count > 1:
		c.log.Warnf(pos, "multichar", "a character constant holds more than one character")
	}
	switch last := makeInt(pos, t, readInt(units[(count-1)*t.Size():])); {
	case spelling[0] != '\'': // a constant with a prefix keeps its type
		return last
	case count == 1:
		return c.promote(last)
	}
	var value int64
	for _, b := range units {
		value = value<<8 | int64(b)
	}
	return intConst(pos, intType(), value)
}

func (c *checker) stringLiteral(token cc.Token) tree.Expr {
	pos := c.pos(token)
	t, text := c.splitLiteral(c.source.Spelling(token))
	contents := c.encodeLiteral(pos, text, t.Size())
	c.checkStringLength(pos, int64(len(contents))/t.Size())
	return c.internString(pos, t, contents)
}

func (c *checker) narrowString(pos diag.Pos, text string) *tree.SymbolRef {
	return c.internString(pos, c.Target.Char(), []byte(text))
}

type literalKey struct {
	kind     ctype.Kind
	contents string
}

// internString returns the array that holds some characters and a null one.
func (c *checker) internString(pos diag.Pos, character *ctype.Type, contents []byte) *tree.SymbolRef {
	key := literalKey{character.Kind, string(contents)}
	g := c.globals.literals[key]
	if g == nil {
		g = c.globals.addPrivate(".str", pos, ctype.ArrayOf(character, int64(len(contents))/character.Size()+1))
		g.Data = &tree.Data{Symbol: &g.Symbol, Size: g.Type.Size(), Bytes: bytes.TrimRight(contents, "\x00"), ReadOnly: true, Literal: true}
		c.globals.literals[key] = g
	}
	return symbolRef(pos, g, g.Type)
}

// asStringLiteral returns e if it is a string literal, or nil.
func asStringLiteral(e tree.Expr) *tree.SymbolRef {
	if ref, ok := e.(*tree.SymbolRef); ok && ref.Symbol.Data != nil && ref.Symbol.Data.Literal {
		return ref
	}
	return nil
}

// literalText returns the text of a narrow string literal, or of a pointer to
// one, up to its first null character.
func literalText(e tree.Expr) (string, bool) {
	if conversion, ok := e.(*tree.Convert); ok {
		e = conversion.X
	}
	if pointer, ok := e.(*tree.Address); ok {
		e = pointer.Of
	}
	ref := asStringLiteral(e)
	if ref == nil || !ref.T.Elem.IsCharacter() {
		return "", false
	}
	text, _, _ := strings.Cut(string(ref.Symbol.Data.Bytes), "\x00")
	return text, true
}
