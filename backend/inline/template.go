package inline

import (
	"iter"
	"strconv"
	"strings"
)

// A Piece is a part of the template of an [il.Assembly].
type Piece struct {
	Kind PieceKind
	// Text is how the template spells it.
	Text string
	// Index is the number of an Operand or a Label. The Modifier of an Operand may be 0.
	Index    int
	Modifier byte
}

// PieceKind says what a Piece stands for.
type PieceKind uint8

// The kinds.
const (
	Verbatim  PieceKind = iota
	Percent             // %%
	Unique              // %=
	Operand             // %0 or %k0
	Label               // %l0
	Malformed           // any other %
)

// Pieces cuts up a template.
func Pieces(template string) iter.Seq[Piece] {
	return func(yield func(Piece) bool) {
		for rest := template; rest != ""; {
			piece := firstPiece(rest)
			if rest = rest[len(piece.Text):]; !yield(piece) {
				return
			}
		}
	}
}

func firstPiece(s string) Piece {
	switch at := strings.IndexByte(s, '%'); {
	case at < 0:
		return Piece{Text: s}
	case at > 0:
		return Piece{Text: s[:at]}
	case strings.HasPrefix(s, "%%"):
		return Piece{Kind: Percent, Text: s[:2]}
	case strings.HasPrefix(s, "%="):
		return Piece{Kind: Unique, Text: s[:2]}
	}
	piece, start := Piece{Kind: Operand}, 1
	if len(s) > 1 && 'a' <= s[1]|0x20 && s[1]|0x20 <= 'z' {
		piece.Modifier, start = s[1], 2
	}
	index, length := leadingNumber(s[start:])
	if piece.Text, piece.Index = s[:start+length], index; length == 0 {
		piece.Kind = Malformed
	} else if piece.Modifier == 'l' {
		piece.Kind = Label
	}
	return piece
}

// Reference spells the piece that stands for an operand.
func Reference(index int, modifier byte) string {
	if modifier == 0 {
		return "%" + strconv.Itoa(index)
	}
	return "%" + string(modifier) + strconv.Itoa(index)
}

// Quote returns the template that stands for just the text.
func Quote(text string) string { return strings.ReplaceAll(text, "%", "%%") }
