package link

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"minicc/backend/elffile"
	"minicc/backend/obj"
)

// An Input is an object, or an archive of them.
type Input struct {
	Name    string      // for messages
	Object  *obj.Object // nil for an archive
	File    []byte      // the contents that Object was read from, if any
	Members []Input     // of an archive: each is linked only if it defines a symbol that is needed
	Whole   bool        // link all the members regardless
}

// IsInput reports whether data starts like an object file or an archive.
func IsInput(data []byte) bool { return elffile.Is(data) || isArchive(data) }

// ReadInput parses the contents of the object file or archive at path, for any of the known
// architectures. The members of a thin archive are read from the files that it names.
func ReadInput(path string, data []byte, known ...*obj.Architecture) (Input, error) {
	if !IsInput(data) {
		return Input{}, fmt.Errorf("%s: not an object file or an archive", path)
	}
	if !isArchive(data) {
		return readObject(path, data, known)
	}
	members, err := ReadMembers(path, data)
	if err != nil {
		return Input{}, err
	}
	archive := Input{Name: path}
	for _, m := range members {
		member, err := readObject(path+"("+m.Name+")", m.Data, known)
		if err != nil {
			return Input{}, err
		}
		archive.Members = append(archive.Members, member)
	}
	return archive, nil
}

// A Member is an ELF file in an archive.
type Member struct {
	Name string
	Path string // of its own file, if the archive is thin
	Data []byte
}

// ReadMembers returns those of the archive at path, whose contents are data. Another kind of file has none.
func ReadMembers(path string, data []byte) (members []Member, err error) {
	if !isArchive(data) {
		return nil, nil
	}
	all, err := parseArchive(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	for _, m := range all {
		member := Member{Name: m.name, Data: m.data}
		if m.external {
			if member.Path = m.name; !filepath.IsAbs(m.name) {
				member.Path = filepath.Dir(path) + string(filepath.Separator) + m.name
			}
			if member.Data, err = readExternal(member.Path); err != nil {
				return nil, fmt.Errorf("%s(%s): %w", path, m.name, err)
			}
		}
		if elffile.Is(member.Data) { // an archive may hold any kind of file
			members = append(members, member)
		}
	}
	return members, nil
}

func readObject(name string, data []byte, known []*obj.Architecture) (Input, error) {
	o, err := elffile.Parse(data, known...)
	if err != nil {
		return Input{}, fmt.Errorf("%s: %w", name, err)
	}
	return Input{Name: name, Object: o, File: data}, nil
}

// readExternal reads a member of a thin archive.
func readExternal(path string) ([]byte, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, errors.New("not a regular file")
	}
	return os.ReadFile(path)
}
