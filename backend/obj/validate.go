package obj

import (
	"errors"
	"fmt"
)

// Limits on an atom, which keep the sums of sizes far from overflowing.
const (
	MaxSize  = 1 << 46
	MaxAlign = 1 << 28
)

// Validate checks that every index, offset and size in the object is in range.
func (o *Object) Validate() error {
	for i, a := range o.Atoms {
		if err := o.validateAtom(a); err != nil {
			return fmt.Errorf("atom %d: %w", i, err)
		}
	}
	for i := range o.Symbols {
		if err := o.validateSymbol(&o.Symbols[i]); err != nil {
			return fmt.Errorf("symbol %q: %w", o.Symbols[i].Name, err)
		}
	}
	return nil
}

func (o *Object) validateAtom(a *Atom) error {
	switch {
	case a.Kind >= NumKinds:
		return errors.New("unknown kind")
	case a.Size < int64(len(a.Bytes)) || a.Size > MaxSize:
		return fmt.Errorf("size %d is out of range", a.Size)
	case a.Align < 0 || a.Align > MaxAlign || a.Align&(a.Align-1) != 0:
		return fmt.Errorf("alignment %d is not a power of two up to %d", a.Align, MaxAlign)
	case a.Kind.IsZero() && len(a.Bytes)+len(a.Relocs) > 0:
		return errors.New("zero data has contents")
	}
	for _, r := range a.Relocs {
		if r.Offset < 0 || r.Offset >= a.Size || r.Symbol < 0 || int(r.Symbol) >= len(o.Symbols) {
			return fmt.Errorf("the relocation at offset %d is out of range", r.Offset)
		}
	}
	var previous int32
	for _, l := range a.Lines {
		if l.Offset < previous || int64(l.Offset) > a.Size || l.File < 0 || int(l.File) >= len(o.Files) {
			return fmt.Errorf("the line at offset %d is out of order or out of range", l.Offset)
		}
		previous = l.Offset
	}
	previous = 0
	for _, u := range a.Unwind {
		if u.Offset < previous || int64(u.Offset) > a.Size || u.Op > ToggleSigned {
			return fmt.Errorf("the unwinding rule at offset %d is out of order or out of range", u.Offset)
		}
		previous = u.Offset
	}
	return nil
}

func (o *Object) validateSymbol(s *Symbol) error {
	switch {
	case s.Type > IndirectSymbol || s.Binding > Common:
		return errors.New("unknown type or binding")
	case s.Atom == Undefined && s.Binding != Common:
		return nil
	case s.Atom < 0 || int(s.Atom) >= len(o.Atoms):
		return errors.New("no such atom")
	case s.Offset < 0 || s.Offset > MaxSize || s.Size < 0 || s.Size > MaxSize:
		return errors.New("offset or size out of range")
	case s.Binding == Common && !o.Atoms[s.Atom].Kind.IsZero():
		return errors.New("a common symbol has contents")
	}
	return nil
}
