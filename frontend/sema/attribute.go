package sema

import (
	"slices"
	"strings"

	"modernc.org/cc/v4"

	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/syntax"
	"minicc/frontend/tree"
)

// attributes holds the GNU attributes of a declaration or type, and _Alignas.
type attributes struct {
	aligned, alignas          int64
	vectorSize                int64 // negative if it is wrong
	lastAligned               int64 // which alone counts for a type
	mode, alias, section      string
	target                    string // its options
	intrinsic                 *intrinsic
	constructor, destructor   int
	cleanup                   tree.Expr // the function
	format                    formatPlace
	visibility                tree.Visibility
	common, staticTLS, canary tree.Choice
	allocSize                 [2]int
	formatArg                 int
	// The messages of unavailable, deprecated, error and warning; nil without the attribute.
	unavailable, deprecated, callError, callWarning *string

	packed, mayAlias, transparent     bool
	dialect                           dialect
	weak, used                        bool
	lasting                           string   // the section that noinit or persistent stands for
	versions                          []string // of symver
	weakRef, indirect                 bool     // what alias stands for
	isSpare                           bool     // unused
	mustUseResult, noDiscard          bool
	bigEndian                         bool
	uninitialised                     bool
	naked                             bool
	noReturn, returnsTwice            bool
	noInline, alwaysInline, gnuInline bool
}

// attributeSupport says what becomes of an attribute.
type attributeSupport uint8

const (
	unknownAttribute  attributeSupport = iota // a warning, as in gcc
	obeyedAttribute                           // read into attributes
	harmlessAttribute                         // the program means the same without it
	unmetAttribute                            // a protection that is not given, and a note
	refusedAttribute
)

func supportFor(name string) attributeSupport {
	switch name {
	case "aligned", "mode", "alias", "section", "constructor", "destructor", "cleanup", "format", "visibility",
		"packed", "may_alias", "transparent_union", "weak", "used", "retain", "externally_visible",
		"noreturn", "returns_twice", "noinline", "noipa", "always_inline", "gnu_inline", "optimize",
		"vector_size", "common", "nocommon", "tls_model", "target", "weakref", "ifunc",
		"symver", "scalar_storage_order", "naked", "copy", "noinit", "persistent", "minicc_intrinsic",
		"stack_protect", "no_stack_protector", "uninitialized", "alloc_size",
		"error", "warning", "unavailable", "deprecated", "unused", "maybe_unused", "nodiscard", "warn_unused_result", "format_arg":
		return obeyedAttribute
	case "access", "alloc_align", "artificial", "assume_aligned", "cdecl", "cold", "const",
		"designated_init", "fallthrough", "flatten", "gcc_struct", "hot", "leaf",
		"malloc", "no_icf", "no_instrument_function", "no_profile_instrument_function", "no_reorder",
		"no_sanitize", "no_sanitize_address", "no_sanitize_thread", "no_sanitize_undefined", "no_split_stack",
		"noclone", "nonnull", "nonstring", "noplt", "nothrow", "pure",
		"returns_nonnull", "sentinel", "simd", "sysv_abi",
		"warn_if_not_aligned", "assume", "target_clones",
		"cf_check", "nocf_check", "indirect_return", "nodirect_extern_access",
		"no_address_safety_analysis", "no_sanitize_coverage", "no_stack_limit", "tainted_args", "volatile",
		"regparm", "stdcall", "fastcall": // these three matter only on 32-bit x86
		return harmlessAttribute
	case "function_return", "indirect_branch", "zero_call_used_regs":
		return unmetAttribute
	case "ext_vector_type",
		"ms_struct", "ms_abi", "interrupt", "overloadable",
		"no_caller_saved_registers", "force_align_arg_pointer", "aarch64_vector_pcs",
		"patchable_function_entry", "ms_hook_prologue", "address_space":
		return refusedAttribute
	}
	return unknownAttribute
}

// HasAttribute reports whether an attribute is supported, for __has_attribute.
func HasAttribute(name string) bool {
	support := supportFor(syntax.WithoutUnderscores(name))
	return support == obeyedAttribute || support == harmlessAttribute
}

// readAttributes adds a list, which may be nil, to a.
func (c *checker) readAttributes(a *attributes, list *cc.AttributeSpecifierList) {
	for ; list != nil; list = list.AttributeSpecifierList {
		for values := list.AttributeSpecifier.AttributeValueList; values != nil; values = values.AttributeValueList {
			value := values.AttributeValue
			name, pos := syntax.WithoutUnderscores(value.Token.SrcStr()), c.pos(value.Token)
			switch supportFor(name) {
			case unknownAttribute:
				c.log.Warnf(pos, "attributes", "unknown attribute '%s' is ignored", name)
			case unmetAttribute:
				c.noteUnmet(pos, name, arguments(value.ArgumentExpressionList))
			case refusedAttribute:
				if c.log.Errorf(pos, "attribute '%s' is not supported", name); name == "ext_vector_type" {
					a.vectorSize = -1
				}
			case obeyedAttribute:
				if !a.setFlag(name) {
					c.readAttribute(a, pos, name, arguments(value.ArgumentExpressionList))
				}
			}
		}
	}
}

// setFlag handles the attributes that have no arguments.
func (a *attributes) setFlag(name string) bool {
	switch name {
	case "packed":
		a.packed = true
	case "may_alias":
		a.mayAlias = true
	case "transparent_union":
		a.transparent = true
	case "weak":
		a.weak = true
	case "used", "retain", "externally_visible":
		a.used = true
	case "common":
		a.common = tree.Yes
	case "nocommon":
		a.common = tree.No
	case "noreturn":
		a.noReturn = true
	case "returns_twice":
		a.returnsTwice = true
	case "noinline", "noipa":
		a.noInline = true
	case "always_inline":
		a.alwaysInline = true
	case "warn_unused_result":
		a.mustUseResult = true
	case "stack_protect":
		a.canary = tree.Yes
	case "no_stack_protector":
		a.canary = tree.No
	case "uninitialized":
		a.uninitialised = true
	case "nodiscard":
		a.noDiscard = true
	case "unused", "maybe_unused":
		a.isSpare = true
	case "naked":
		a.naked = true
	case "gnu_inline":
		a.gnuInline = true
	default:
		return false
	}
	return true
}

func (c *checker) readAttribute(a *attributes, pos diag.Pos, name string, args []cc.ExpressionNode) {
	const largestUsefulAlignment = 16
	switch {
	case name == "aligned" && len(args) == 0:
		a.aligned, a.lastAligned = max(a.aligned, largestUsefulAlignment), largestUsefulAlignment
	case name == "aligned" && len(args) == 1:
		a.lastAligned = c.alignment(args[0])
		a.aligned = max(a.aligned, a.lastAligned)
	case name == "vector_size" && len(args) == 1:
		a.vectorSize, a.lastAligned = c.vectorSize(pos, args[0]), 0 // as in gcc, the new type forgets an earlier alignment
	case name == "constructor" && len(args) <= 1:
		a.constructor = c.priority(pos, args)
	case name == "destructor" && len(args) <= 1:
		a.destructor = c.priority(pos, args)
	case name == "mode" && len(args) == 1 && identifierOf(args[0]) != "":
		a.mode = syntax.WithoutUnderscores(identifierOf(args[0]))
	case name == "alias" && len(args) == 1:
		a.alias = c.stringArgument(args[0])
	case name == "symver" && len(args) == 1:
		a.versions = append(slices.Clip(a.versions), c.stringArgument(args[0]))
	case name == "copy" && len(args) == 1:
		c.copyAttributes(a, c.unevaluated(args[0]))
	case (name == "noinit" || name == "persistent") && len(args) == 0:
		a.lasting = "." + name
	case name == "scalar_storage_order" && len(args) == 1:
		c.readStorageOrder(a, pos, c.stringArgument(args[0]))
	case name == "ifunc" && len(args) == 1:
		a.alias, a.indirect = c.stringArgument(args[0]), true
	case name == "weakref" && len(args) == 1:
		a.alias, a.weakRef = c.stringArgument(args[0]), true
	case name == "weakref" && len(args) == 0:
		a.weakRef = true
	case name == "section" && len(args) == 1:
		a.section = c.stringArgument(args[0])
	case name == "visibility" && len(args) == 1:
		if a.visibility = tree.VisibilityNamed(c.stringArgument(args[0])); a.visibility == tree.VisibilityUnspecified {
			c.log.Errorf(pos, "visibility must be \"default\", \"hidden\", \"protected\" or \"internal\"")
		}
	case name == "tls_model" && len(args) == 1:
		switch c.stringArgument(args[0]) {
		case "initial-exec", "local-exec":
			a.staticTLS = tree.Yes
		case "global-dynamic", "local-dynamic":
			a.staticTLS = tree.No
		default:
			c.log.Errorf(pos, "tls_model must be \"global-dynamic\", \"local-dynamic\", \"initial-exec\" or \"local-exec\"")
		}
	case name == "cleanup" && len(args) == 1:
		a.cleanup = c.expr(args[0])
	case name == "format" && len(args) == 3:
		a.format = c.formatAttribute(args)
	case name == "alloc_size" && (len(args) == 1 || len(args) == 2):
		a.allocSize = c.allocSize(pos, args)
	case name == "format_arg" && len(args) == 1:
		position, _ := c.integerConstant(args[0], "the position of a format")
		a.formatArg = int(position)
	case name == "unavailable" && len(args) == 0:
		a.unavailable = new("")
	case name == "unavailable" && len(args) == 1:
		a.unavailable = new(c.stringArgument(args[0]))
	case name == "deprecated" && len(args) == 0:
		a.deprecated = new("")
	case name == "deprecated":
		a.deprecated = new(c.stringArgument(args[0]))
	case name == "error" && len(args) == 1:
		a.callError = new(c.stringArgument(args[0]))
	case name == "warning" && len(args) == 1:
		a.callWarning = new(c.stringArgument(args[0]))
	case name == "minicc_intrinsic" && len(args)%3 == 1:
		a.intrinsic, a.alwaysInline = c.intrinsicAttribute(pos, args), true
	case name == "target" && len(args) > 0:
		for _, arg := range args {
			a.target += c.stringArgument(arg) + ","
		}
	case name == "optimize":
		for _, arg := range args {
			e := c.expr(arg)
			options, _ := literalText(e)
			if tree.IsZeroBits(e) && !isInvalid(e) {
				options = "O0"
			}
			a.dialect |= c.dialectOf(pos, options)
			if strings.Contains(options, "no-stack-protector") {
				a.canary = tree.No
			}
		}
	default:
		c.log.Errorf(pos, "wrong arguments for attribute '%s'", name)
	}
}

// identifierOf returns the name that is the whole of an expression, or "".
func identifierOf(syntax cc.ExpressionNode) string {
	if p, ok := syntax.(*cc.PrimaryExpression); ok && p.Case == cc.PrimaryExpressionIdent {
		return p.Token.SrcStr()
	}
	return ""
}

func (c *checker) stringArgument(syntax cc.ExpressionNode) string {
	e := c.expr(syntax)
	text, ok := literalText(e)
	if !ok && !isInvalid(e) {
		c.log.Errorf(e.Position(), "expected a string literal")
	}
	return text
}

func (c *checker) priority(pos diag.Pos, args []cc.ExpressionNode) int {
	if len(args) == 0 {
		return tree.DefaultPriority
	}
	n, ok := c.integerConstant(args[0], "a priority")
	if ok && (n < 0 || n > tree.DefaultPriority) {
		c.log.Errorf(pos, "a priority must be from 0 to %d", tree.DefaultPriority)
	}
	return max(int(n), 1)
}

// alignment checks the argument of _Alignas or of the attribute aligned.
func (c *checker) alignment(syntax cc.ExpressionNode) int64 {
	k := c.integerConstantExpr(syntax, "an alignment")
	if k == nil {
		return 0
	}
	if k.Hi != 0 || k.Lo&(k.Lo-1) != 0 || k.Lo > maxAlignment {
		c.log.Errorf(k.Pos, "an alignment must be a power of two, at most %d", maxAlignment)
		return 0
	}
	return int64(k.Lo)
}

// checkedAlignas returns what _Alignas asks of d, which cannot be less than its type does.
func (c *checker) checkedAlignas(d *declared) int64 {
	if d.attrs.alignas != 0 && d.attrs.alignas < d.typ.Align() {
		c.log.Errorf(d.pos, "_Alignas cannot reduce the alignment of '%s'", d.name)
	}
	return d.attrs.alignas
}

func (c *checker) objectAlignment(d *declared) int64 {
	return max(d.typ.Align(), d.attrs.aligned, c.checkedAlignas(d))
}

// applyMode gives t the size that the attribute mode names, if there is one.
func (c *checker) applyMode(pos diag.Pos, t *ctype.Type, mode string) *ctype.Type {
	if mode == "" || t.Kind == ctype.Invalid {
		return t
	}
	if lanes, elem := splitVectorMode(mode); lanes != 0 && t.IsReal() {
		t = c.applyMode(pos, t, elem)
		return c.applyVectorSize(pos, t, lanes*t.Size())
	}
	var sized *ctype.Type
	integerSizes := map[string]int64{"QI": 1, "byte": 1, "HI": 2, "SI": 4, "DI": 8, "word": 8, "pointer": 8, "unwind_word": 8, "TI": 16}
	switch size := integerSizes[mode]; {
	case size != 0 && t.IsInteger():
		sized = ctype.IntegerOfSize(size, t.IsSigned())
	case size == 8 && t.Kind == ctype.Pointer:
		sized = t
	case t.IsFloat() && len(mode) == 2 && mode[1] == 'F':
		sized = c.floatMode(mode[0])
	case t.Kind == ctype.Complex && len(mode) == 2 && mode[1] == 'C' && c.floatMode(mode[0]) != nil:
		sized = ctype.ComplexOf(c.floatMode(mode[0]))
	}
	if sized == nil {
		return c.refuse(pos, "mode '%s' for the type '%s'", mode, t).Type()
	}
	return sized.Qualified(t.Quals)
}

func (c *checker) floatMode(letter byte) *ctype.Type {
	switch long := c.Target.LongDouble(); {
	case letter == 'S':
		return ctype.Basic(ctype.Float)
	case letter == 'D':
		return ctype.Basic(ctype.Double)
	case letter == 'X' && long.Kind == ctype.Float80:
		return long
	case letter == 'T':
		return c.floatNamed("q")
	case letter == 'H':
		return c.floatNamed("f16")
	}
	return nil
}

// attributedType returns the type of a typedef or type name, with its attributes.
func (c *checker) attributedType(d *declared) *ctype.Type {
	t := d.typ
	if t.Kind == ctype.Invalid {
		return t
	}
	if d.attrs.packed {
		c.log.Warnf(d.pos, "attributes", "attribute 'packed' has no effect here: it belongs after 'struct' or after the closing brace")
	}
	if d.attrs.lastAligned != 0 {
		t = t.Aligned(d.attrs.lastAligned)
	}
	if d.attrs.transparent && c.canBeTransparent(d.pos, t) {
		t = t.Variant()
		t.Transparent = true
	}
	return t
}

// canBeTransparent reports whether t is a union that is passed just as its first member is.
func (c *checker) canBeTransparent(pos diag.Pos, t *ctype.Type) bool {
	if t.Kind == ctype.Union && len(t.Record.Fields) > 0 {
		if first := t.Record.Fields[0].Type; (first.IsInteger() || first.Kind == ctype.Pointer) && first.Size() == t.Size() {
			return true
		}
	}
	c.log.Warnf(pos, "attributes", "'%s' cannot be made transparent", t)
	return false
}
