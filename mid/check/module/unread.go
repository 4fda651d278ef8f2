package module

import (
	"minicc/mid/check/objects"
	"minicc/mid/check/shadow"
	"minicc/mid/il"
)

// Unread decides whether now is old without some writes to objects that nothing reads. The facts are about old.
func Unread(old, now *shadow.Proc, facts *objects.Facts) error {
	return old.Lockstep(&now.Proc, false, func(was, b *il.Block) error {
		lets := b.Lets
		for _, l := range was.Lets {
			if len(lets) > 0 && shadow.SameLet(l, lets[0]) {
				lets = lets[1:]
			} else if l.Op != il.Store && l.Op != il.MemCopy && l.Op != il.MemSet || l.Mem.Volatile || !facts.IsNeverRead(facts.Of(l.Args[0])) {
				return old.At(l).Violates("unread", "the let has gone, and is no write that nothing reads")
			}
		}
		if len(lets) > 0 {
			return now.At(lets[0]).Violates("unread", "the let is new")
		}
		return nil
	})
}
