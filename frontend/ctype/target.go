package ctype

// Arch is a processor and its Linux ABI.
type Arch uint8

// The supported ABIs.
const (
	AMD64 Arch = iota // System V
	ARM64             // AAPCS64
)

// Target makes the types that differ between ABIs.
type Target struct {
	Arch Arch
	// UnsignedChar says whether plain char is unsigned.
	UnsignedChar bool
	// ShortWideChar makes wchar_t an unsigned short.
	ShortWideChar bool
}

// TargetFor returns an ABI with its own choice of plain char.
func TargetFor(arch Arch) Target { return Target{Arch: arch, UnsignedChar: arch == ARM64} }

// Char returns plain char.
func (t Target) Char() *Type {
	if t.UnsignedChar {
		return Basic(CharU)
	}
	return Basic(CharS)
}

// WideChar returns wchar_t.
func (t Target) WideChar() *Type {
	if t.ShortWideChar {
		return Basic(UShort)
	}
	if t.Arch == ARM64 {
		return Basic(UInt)
	}
	return Basic(Int)
}

// LongDouble returns long double.
func (t Target) LongDouble() *Type {
	if t.Arch == ARM64 {
		return Basic(Float128)
	}
	return Basic(Float80)
}

// NewVaList returns the ABI's va_list: on amd64 an array of one struct, on
// arm64 a struct. Each call makes a distinct struct type.
func (t Target) NewVaList() *Type {
	pointer := PointerTo(Basic(Void))
	if t.Arch == ARM64 {
		list := NewRecord(Struct, "__va_list")
		t.Define(list, Packing{}, []Member{
			{Name: "__stack", Type: pointer},
			{Name: "__gr_top", Type: pointer},
			{Name: "__vr_top", Type: pointer},
			{Name: "__gr_offs", Type: Basic(Int)},
			{Name: "__vr_offs", Type: Basic(Int)},
		})
		return list
	}
	tag := NewRecord(Struct, "__va_list_tag")
	t.Define(tag, Packing{}, []Member{
		{Name: "gp_offset", Type: Basic(UInt)},
		{Name: "fp_offset", Type: Basic(UInt)},
		{Name: "overflow_arg_area", Type: pointer},
		{Name: "reg_save_area", Type: pointer},
	})
	return ArrayOf(tag, 1)
}
