package diag

// All the tokens of a macro's body have the position of the macro's use, but warnings must tell some
// of them apart. Those get a marked position, which stands for the same place and says more about it.

// marked is set in a marked position, whose other bits are an index in Log.marks.
const marked Pos = 1 << 31

type mark struct {
	at        Pos
	spelledAt Pos   // in the macro's definition, or zero
	stretches int32 // with isPinned, how many had begun when the token was read
	isPinned  bool
	isSystem  bool
}

func (l *Log) markOf(pos Pos) mark {
	if pos&marked == 0 {
		return mark{at: pos}
	}
	return l.marks[pos&^marked]
}

func (l *Log) addMark(m mark) Pos {
	l.marks = append(l.marks, m)
	return marked | Pos(len(l.marks)-1)
}

// Plain returns the position in a file that pos stands for.
func (l *Log) Plain(pos Pos) Pos { return l.markOf(pos).at }

// Unique returns a position that means the same as pos, and that no other token has.
func (l *Log) Unique(pos Pos) Pos { return l.addMark(l.markOf(pos)) }

// MarkSystemMacro returns the position for the tokens of a system header's macro that is used at pos.
func (l *Log) MarkSystemMacro(pos Pos) Pos {
	if l.InSystemMacro(pos) {
		return pos
	}
	return l.addMark(mark{at: l.Plain(pos), isSystem: true})
}

// InSystemMacro reports whether the token at pos is from the body of a system header's macro.
func (l *Log) InSystemMacro(pos Pos) bool { return l.markOf(pos).isSystem }

// MarkSpelling returns the position for a token that a macro, used at pos, has in its definition at spelledAt.
func (l *Log) MarkSpelling(pos, spelledAt Pos) Pos {
	m := l.markOf(pos)
	m.spelledAt = spelledAt
	return l.addMark(m)
}

// SpelledAt returns what [Log.MarkSpelling] was told, or zero.
func (l *Log) SpelledAt(pos Pos) Pos { return l.markOf(pos).spelledAt }

// Pin returns a position that means the same as pos, and at which the pragmas so far are in force.
func (l *Log) Pin(pos Pos) Pos {
	m := l.markOf(pos)
	m.isPinned, m.stretches = true, int32(len(l.stretches))
	if last := len(l.marks) - 1; last >= 0 && l.marks[last] == m {
		return marked | Pos(last)
	}
	return l.addMark(m)
}
