// Package source reads text files as people save them.
//
// In go the bytes of a C or IL file, with any byte-order mark and any style of
// line end. Out comes the same text with "\n" line ends, line for line. Bytes
// that are not UTF-8 are kept, because a string literal holds the bytes that
// were written in it.
package source

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"unicode"
	"unicode/utf16"
)

// MaxBytes is the size of the largest file that is read.
const MaxBytes = 256 << 20

// ErrFolder is the error for a path that names a folder.
var ErrFolder = errors.New("is a folder, not a file")

var errTooLarge = fmt.Errorf("is larger than the limit of %d MB", MaxBytes>>20)

// Read returns the bytes of a file. Its errors do not repeat the path.
func Read(path string) ([]byte, error) { return ReadStart(path, math.MaxInt64) }

// ReadStart is Read for no more than the first limit bytes.
func ReadStart(path string, limit int64) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, withoutPath(err)
	}
	defer f.Close()
	info, err := f.Stat()
	if err != nil {
		return nil, withoutPath(err)
	}
	if info.IsDir() {
		return nil, ErrFolder
	}
	return ReadAll(io.LimitReader(f, limit), min(info.Size(), limit))
}

// ReadAll reads r, which is expected to hold about size bytes, up to MaxBytes.
func ReadAll(r io.Reader, size int64) ([]byte, error) {
	if size > MaxBytes {
		return nil, errTooLarge
	}
	// A pipe or a device is read in pieces that are joined once, so that an endless one costs no more than the limit.
	var pieces [][]byte
	for total, next := 0, int(size)+bytes.MinRead; total <= MaxBytes; next = min(2*next, 8<<20) {
		piece := make([]byte, next)
		n, err := io.ReadFull(r, piece)
		pieces, total = append(pieces, piece[:n]), total+n
		switch {
		case err == nil || total > MaxBytes:
		case err != io.EOF && err != io.ErrUnexpectedEOF:
			return nil, withoutPath(err)
		case len(pieces) == 1:
			return pieces[0], nil
		default:
			return bytes.Join(pieces, nil), nil
		}
	}
	return nil, errTooLarge
}

func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

// Decode returns the text of a file. Its errors read as the end of a sentence
// that starts with the file's name.
func Decode(data []byte) (string, error) { return decode(data, false) }

// DecodeC is Decode for C, which may have zero bytes unless it is plainly no text.
func DecodeC(data []byte) (string, error) { return decode(data, true) }

func decode(data []byte, allowZeros bool) (string, error) {
	data, err := toUTF8(data)
	if err != nil {
		return "", err
	}
	data = trimEndOfFileMark(data)
	if at := bytes.IndexByte(data, 0); at >= 0 {
		if at < 2 && len(data) > at+2 && data[at+1] != 0 && data[at+2] == 0 {
			return "", errors.New("looks like UTF-16 without a byte-order mark; save it as UTF-8")
		}
		if !allowZeros || startsAsBinary(data) {
			return "", fmt.Errorf("is a binary file, not source text (it has a zero byte at offset %d)", at)
		}
	}
	if bytes.IndexByte(data, '\r') >= 0 {
		data = bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n"))
		data = bytes.ReplaceAll(data, []byte("\r"), []byte("\n"))
	}
	return string(data), nil
}

// startsAsBinary reports whether data has a control character near its start, before any comment or literal.
func startsAsBinary(data []byte) bool {
	const nearStart = 1024
	head := data[:min(len(data), nearStart)]
	if end := bytes.IndexAny(head, `/"'`); end >= 0 {
		head = head[:end]
	}
	return bytes.HasPrefix(data, []byte("!<arch>")) || bytes.ContainsFunc(head, func(r rune) bool {
		return r != 0 && unicode.IsControl(r) && !unicode.IsSpace(r)
	})
}

// toUTF8 obeys and removes a byte-order mark.
func toUTF8(data []byte) ([]byte, error) {
	switch {
	case bytes.HasPrefix(data, []byte("\xff\xfe\x00\x00")), bytes.HasPrefix(data, []byte("\x00\x00\xfe\xff")):
		return nil, errors.New("is in UTF-32; save it as UTF-8")
	case bytes.HasPrefix(data, []byte("\xff\xfe")):
		return fromUTF16(data[2:], binary.LittleEndian)
	case bytes.HasPrefix(data, []byte("\xfe\xff")):
		return fromUTF16(data[2:], binary.BigEndian)
	}
	return bytes.TrimPrefix(data, []byte("\ufeff")), nil
}

func fromUTF16(data []byte, order binary.ByteOrder) ([]byte, error) {
	if len(data)%2 != 0 {
		return nil, errors.New("is UTF-16 that ends in the middle of a character")
	}
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = order.Uint16(data[2*i:])
	}
	return []byte(string(utf16.Decode(units))), nil
}

// trimEndOfFileMark removes the Ctrl-Z with which DOS tools end a file.
func trimEndOfFileMark(data []byte) []byte {
	if trimmed := bytes.TrimRight(data, "\r\n"); bytes.HasSuffix(trimmed, []byte("\x1a")) {
		return bytes.TrimRight(trimmed, "\x1a")
	}
	return data
}
