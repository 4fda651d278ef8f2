package interp

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"minicc/mid/il"
)

// listedHooks returns the procedures whose addresses the module puts in a section, or in one
// that adds a priority to its name.
func listedHooks(module *il.Module, section string) (hooks []il.Hook) {
	for _, sym := range module.Symbols {
		suffix, ok := strings.CutPrefix(sym.Section+".", section+".")
		if !ok || sym.Data == nil {
			continue
		}
		priority, err := strconv.Atoi(strings.TrimSuffix(suffix, "."))
		if err != nil {
			priority = il.DefaultPriority
		}
		for _, r := range sym.Data.Relocs {
			hooks = append(hooks, il.Hook{Sym: r.Sym, Priority: priority})
		}
	}
	return hooks
}

// defineHooks does the linker's part: it makes the array of hooks, and the symbols for its two ends.
func (m *machine) defineHooks(module *il.Module, array string, hooks []il.Hook) {
	hooks = slices.Clone(hooks)
	slices.SortStableFunc(hooks, func(a, b il.Hook) int { return cmp.Compare(a.Priority, b.Priority) })
	addresses := make([]datum, len(hooks))
	for i, h := range hooks {
		addresses[i] = m.addressOf(h.Sym)
	}
	table := m.newArray(addresses)
	for suffix, offset := range map[string]int64{"_start": 0, "_end": table.size} {
		if sym := module.Lookup(array + suffix); sym != nil && !sym.IsDefined() {
			m.addresses[sym] = table.pointer(offset)
		}
	}
}

// defineSections makes one object of each section whose ends the module names.
func (m *machine) defineSections(module *il.Module) {
	var sections []*object
	for _, start := range module.Symbols {
		name, ok := strings.CutPrefix(start.Name, "__start_")
		if !ok || start.IsDefined() {
			continue
		}
		if whole, offsets := joinSection(module, name); len(offsets) > 0 {
			o := m.placeSymbol(&il.Symbol{Name: start.Name, Data: whole})
			o.escape()
			offsets[start] = 0
			if stop := module.Lookup("__stop_" + name); stop != nil {
				offsets[stop] = whole.Size
			}
			for sym, offset := range offsets {
				m.addresses[sym] = o.pointer(offset)
			}
			sections = append(sections, o)
		}
	}
	for _, o := range sections {
		m.relocate(o)
	}
}

// joinSection returns the data of a section, and where each symbol lies in it.
func joinSection(module *il.Module, name string) (whole *il.Data, offsets map[*il.Symbol]int64) {
	whole, offsets = &il.Data{ReadOnly: true}, make(map[*il.Symbol]int64)
	for _, sym := range module.Symbols {
		data := sym.Data
		if data == nil || sym.Section != name {
			continue
		}
		at := il.AlignUp(whole.Size, max(data.Align, 1))
		offsets[sym], whole.Size = at, at+data.Size
		whole.Align, whole.ReadOnly = max(whole.Align, data.Align), whole.ReadOnly && data.ReadOnly
		if len(data.Bytes) > 0 && uint64(at) <= maxMapped {
			whole.Bytes = append(append(whole.Bytes, make([]byte, max(at-int64(len(whole.Bytes)), 0))...), data.Bytes...)
		}
		for _, r := range data.Relocs {
			r.Offset += at
			whole.Relocs = append(whole.Relocs, r)
		}
	}
	return whole, offsets
}
