package link

import (
	"crypto/md5"
	"crypto/sha1"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math/rand/v2"
	"strings"

	"minicc/backend/obj"
)

// A BuildID names an executable, so that tools can match it with its debug information or a core file.
type BuildID struct {
	size int
	of   func(image []byte) []byte // in which its own place is still zero
}

// ParseBuildID reads the value of --build-id. It returns nil for "none".
func ParseBuildID(style string) (*BuildID, error) {
	switch style {
	case "none":
		return nil, nil
	case "", "sha1", "tree", "fast":
		return &BuildID{sha1.Size, func(image []byte) []byte { return new(sha1.Sum(image))[:] }}, nil
	case "md5":
		return &BuildID{md5.Size, func(image []byte) []byte { return new(md5.Sum(image))[:] }}, nil
	case "uuid":
		return fixedID(binary.BigEndian.AppendUint64(binary.BigEndian.AppendUint64(nil, rand.Uint64()), rand.Uint64())), nil
	}
	digits, isNumber := strings.CutPrefix(style, "0x")
	id, err := hex.DecodeString(strings.NewReplacer("-", "", ":", "").Replace(digits))
	if !isNumber || err != nil || len(id) == 0 {
		return nil, fmt.Errorf("--build-id=%s: the styles are sha1, md5, uuid, none, and 0x with pairs of digits", style)
	}
	return fixedID(id), nil
}

func fixedID(id []byte) *BuildID { return &BuildID{len(id), func([]byte) []byte { return id }} }

const (
	buildIDNote    = 3 // NT_GNU_BUILD_ID
	noteOwner      = "GNU\x00"
	noteHeaderSize = 12 + len(noteOwner)
)

// reserveBuildID adds a note with room for the identifier.
func (l *linker) reserveBuildID() {
	id := l.config.BuildID
	if id == nil {
		return
	}
	var header []byte
	for _, field := range [...]int{len(noteOwner), id.size, buildIDNote} {
		header = binary.LittleEndian.AppendUint32(header, uint32(field))
	}
	l.buildID = l.addAtom("<build id>", &obj.Atom{
		Kind: obj.ReadOnly, Section: ".note.gnu.build-id", Align: 4,
		Size: int64(noteHeaderSize+id.size+3) &^ 3, Bytes: append(header, noteOwner...),
	})
}

// writeBuildID is the last change to the image.
func (l *linker) writeBuildID(image []byte) {
	if id := l.config.BuildID; id != nil {
		copy(l.buildID.in(image)[noteHeaderSize:], id.of(image))
	}
}
