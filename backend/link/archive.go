package link

import (
	"bytes"
	"errors"
	"strconv"
	"strings"
)

// An `ar` archive is a magic string and then its members, each a header of text fields and the
// contents, padded to an even length. A thin archive has only the headers of ordinary members.
const (
	archiveMagic     = "!<arch>\n"
	thinArchiveMagic = "!<thin>\n"

	memberHeaderSize = 60
	memberNameEnd    = 16
	memberSizeStart  = 48
	memberSizeEnd    = 58
	memberTrailer    = "`\n"

	longNamesMember = "//"
)

var errDamagedArchive = errors.New("damaged archive")

type member struct {
	name     string
	data     []byte
	external bool // the contents are in the file called name
}

func isArchive(data []byte) bool {
	return bytes.HasPrefix(data, []byte(archiveMagic)) || bytes.HasPrefix(data, []byte(thinArchiveMagic))
}

// parseArchive returns the members of a GNU or BSD archive. The index of symbols is skipped:
// the members themselves say what they define, and cannot be out of date.
func parseArchive(data []byte) ([]member, error) {
	thin := bytes.HasPrefix(data, []byte(thinArchiveMagic))
	var members []member
	var longNames string
	for rest := data[len(archiveMagic):]; len(rest) > 0; {
		if len(rest) < memberHeaderSize {
			return nil, errDamagedArchive
		}
		header := string(rest[:memberHeaderSize])
		rest = rest[memberHeaderSize:]
		m := member{name: strings.TrimRight(header[:memberNameEnd], " ")}
		isIndex := m.name == "/" || m.name == "/SYM64/"
		size, err := strconv.Atoi(strings.TrimSpace(header[memberSizeStart:memberSizeEnd]))
		if thin && !isIndex && m.name != longNamesMember {
			m.external, size = true, 0
		}
		if err != nil || size < 0 || size > len(rest) || header[memberSizeEnd:] != memberTrailer {
			return nil, errDamagedArchive
		}
		m.data, rest = rest[:size], rest[min(size+size%2, len(rest)):]
		switch {
		case isIndex:
		case m.name == longNamesMember:
			longNames = string(m.data)
		case m.expandName(longNames):
			members = append(members, m)
		default:
			return nil, errDamagedArchive
		}
	}
	return members, nil
}

// expandName replaces the name field by the name that it stands for, and reports whether it
// could. GNU's "/n" is an offset in the table of long names; BSD's "#1/n" says that the name is
// the first n bytes of the contents.
func (m *member) expandName(longNames string) bool {
	if digits, ok := strings.CutPrefix(m.name, "#1/"); ok {
		n, err := strconv.Atoi(digits)
		if err != nil || n < 0 || n > len(m.data) {
			return false
		}
		m.name, m.data = strings.TrimRight(string(m.data[:n]), "\x00"), m.data[n:]
		return true
	}
	if digits, ok := strings.CutPrefix(m.name, "/"); ok {
		n, err := strconv.Atoi(strings.TrimRight(digits, " /"))
		if err != nil || n < 0 || n >= len(longNames) {
			return false
		}
		m.name, _, _ = strings.Cut(longNames[n:], "\n")
	}
	m.name = strings.TrimSuffix(m.name, "/")
	return true
}
