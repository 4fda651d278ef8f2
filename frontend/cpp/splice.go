package cpp

import "strings"

// splicedText is source text after translation phases 1 and 2: trigraphs are
// replaced, and lines that end in a backslash are joined to the next.
type splicedText struct {
	text string
	cuts []cut
}

// A cut records that, from an offset of the spliced text on, the original text is ahead by shift bytes.
type cut struct{ offset, shift int }

func splice(original string, trigraphs bool) splicedText {
	var out strings.Builder
	var cuts []cut
	copied := 0
	for at := 0; ; {
		next := strings.IndexByte(original[at:], '\\')
		if trigraphs {
			next = strings.IndexAny(original[at:], `\?`)
		}
		if next < 0 {
			break
		}
		at += next
		replacement, end := spliceAt(original, at)
		if end > at {
			if cuts == nil {
				out.Grow(len(original))
			}
			out.WriteString(original[copied:at])
			out.WriteString(replacement)
			copied = end
			cuts = append(cuts, cut{out.Len(), end - out.Len()})
		}
		at = max(end, at+1)
	}
	if cuts == nil {
		return splicedText{text: original}
	}
	out.WriteString(original[copied:])
	return splicedText{out.String(), cuts}
}

// spliceAt returns what replaces text[at:end], where text[at] is a backslash or
// a question mark. If nothing does, end is at.
func spliceAt(text string, at int) (replacement string, end int) {
	after := at + 1
	if text[at] == '?' {
		if at+2 >= len(text) || text[at+1] != '?' {
			return "", at
		}
		i := strings.IndexByte(`=(/)'<!>-`, text[at+2])
		if i < 0 {
			return "", at
		}
		replacement, after = `#[\]^{|}~`[i:i+1], at+3
		if replacement != `\` {
			return replacement, after
		}
	}
	// Like gcc, allow blanks between the backslash and the line end: nobody can see them.
	end = after
	for end < len(text) && isBlank(text[end]) {
		end++
	}
	switch {
	case end == len(text):
		return "", end
	case text[end] == '\n':
		return "", end + 1
	case replacement != "":
		return replacement, after
	}
	return "", at
}
