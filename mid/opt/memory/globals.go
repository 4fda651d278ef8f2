package memory

import (
	"minicc/mid/analysis"
	"minicc/mid/annot"
	"minicc/mid/il"
	"minicc/mid/opt"
	"slices"
)

// SettleGlobals makes read-only each global that nothing writes, so that loads
// from it fold, and removes the stores to each global that nothing reads.
//
//	data @limit = 10                           data @limit = 10, read-only
//	store (@calls, 1);                  =>     let n = load (@limit) in
//	let n = load (@limit) in
func SettleGlobals(m *il.Module, summaries *analysis.Summaries, edit opt.Edit) {
	// Zeros take no room in the file while they are writable.
	const maxZeros = 256
	unread := false
	for _, sym := range m.Symbols {
		if summaries.IsNeverWritten(sym) && !sym.Is(il.ThreadLocal) && sym.Data.Size-int64(len(sym.Data.Bytes)) <= maxZeros {
			sym.Data.ReadOnly = true
		}
		if summaries.IsNeverRead(sym) && !summaries.IsNeverWritten(sym) {
			unread = true
			sym.Data.Stale.Store(true)
		}
	}
	if !unread {
		return
	}
	isUnread := func(info il.ValueInfo) bool {
		return info.Sym != nil && info.Sym.Data != nil && summaries.IsNeverRead(info.Sym)
	}
	for _, p := range m.Procs() {
		if slices.ContainsFunc(p.Values, isUnread) {
			edit(p, func(p *il.Proc) { removeUnreadStores(p, summaries) })
		}
	}
}

func removeUnreadStores(p *il.Proc, summaries *analysis.Summaries) {
	aliases, changed := analysis.FindAliases(p, summaries), false
	for _, b := range p.Blocks {
		changed = b.RemoveLets(func(l *il.Let) bool {
			return isPlainWrite(l) && summaries.IsNeverRead(aliases.Symbol(aliases.ObjectOf(l.Args[0])))
		}) || changed
	}
	if changed {
		p.Justify(annot.Unread{})
	}
}

// isPlainWrite reports whether all that l does is write at its first operand.
func isPlainWrite(l *il.Let) bool {
	return (l.Op == il.Store || l.Op == il.MemCopy || l.Op == il.MemSet) && !l.Mem.Volatile
}
