package source

import (
	"errors"
	"strings"
	"testing"
)

func TestDecode(t *testing.T) {
	for name, c := range map[string]struct{ in, want string }{
		"plain":            {"a\nb", "a\nb"},
		"byte-order mark":  {"\xef\xbb\xbfa\n", "a\n"},
		"UTF-16LE":         {"\xff\xfea\x00\xe9\x00\r\x00\n\x00", "aé\n"},
		"UTF-16BE":         {"\xfe\xff\x00a\xd8\x3d\xde\x00", "a😀"},
		"mixed line ends":  {"a\r\nb\rc\n\r\nd", "a\nb\nc\n\nd"},
		"Ctrl-Z":           {"a\r\n\x1a", "a\n"},
		"Ctrl-Z, new line": {"a\n\x1a\r\n", "a\n"},
		"Latin-1":          {"\"\xe9\"", "\"\xe9\""},
	} {
		if got, err := Decode([]byte(c.in)); got != c.want || err != nil {
			t.Errorf("%s: got %q, %v; want %q", name, got, err, c.want)
		}
	}
}

func TestDecodeRefuses(t *testing.T) {
	for in, want := range map[string]string{
		"\x7fELF\x02\x00":           "binary file",
		"i\x00n\x00t\x00":           "UTF-16 without a byte-order mark",
		"\xff\xfe\x00\x00a\x00\x00": "UTF-32",
		"\xff\xfea":                 "middle of a character",
	} {
		if _, err := Decode([]byte(in)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want an error about %s", in, err, want)
		}
	}
}

func TestReadRefusesAFolder(t *testing.T) {
	if _, err := Read(t.TempDir()); !errors.Is(err, ErrFolder) {
		t.Errorf("got %v", err)
	}
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte("\xff\xfea\x00\r\x00\x1a\x00"))
	f.Add([]byte("\xef\xbb\xbfa\r\n\r\x1a"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if text, err := Decode(data); err == nil && strings.ContainsAny(text, "\r\x00") {
			t.Errorf("%q is not clean", text)
		}
	})
}

func TestReadAllNeedsNoTrueSize(t *testing.T) {
	want := strings.Repeat("0123456789", 1000)
	for _, size := range []int64{0, 100, 10_000 - 512, 10_000, 20_000} {
		if got, err := ReadAll(strings.NewReader(want), size); err != nil || string(got) != want {
			t.Errorf("told of %d bytes: got %d bytes and %v", size, len(got), err)
		}
	}
	if _, err := ReadAll(strings.NewReader(""), MaxBytes+1); err != errTooLarge {
		t.Errorf("got %v, want %v", err, errTooLarge)
	}
}
