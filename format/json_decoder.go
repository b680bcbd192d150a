package format

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/colonnade-vrp/colonnade/internal/text"
)

// jsonDecoder walks a JSON file and knows the line of each value, which
// decoding into structs would lose. After an error it reads nothing more.
type jsonDecoder struct {
	numbers
	tokens *json.Decoder
	source string
	// line is the one that holds the byte before offset.
	line, offset int
	// path leads to the value being read: keys and indexes.
	path []any
}

// members maps the keys of an object to the readers of their values.
type members map[string]func()

// anyOther, as a key of members, takes the keys that are not listed.
const anyOther = "*"

// decodeJSON reads a file that holds one object.
func decodeJSON(file text.Block, what string, top func(*jsonDecoder) members) error {
	d := &jsonDecoder{tokens: json.NewDecoder(strings.NewReader(file.Text)), source: file.Text, line: 1}
	d.tokens.UseNumber()
	d.place = d.pathText
	if d.object(what, top(d)); d.err != nil {
		return d.err
	}
	if rest := strings.TrimSpace(d.source[d.offset:]); rest != "" {
		d.advance(strings.LastIndex(d.source, rest))
		d.fail(d.line, "%s follows the end of %s", quote(rest), what)
	}
	return d.err
}

// pathText serves those who sent a message, and have no lines to look at.
func (d *jsonDecoder) pathText() string {
	var path strings.Builder
	for _, step := range d.path {
		if index, ok := step.(int); ok {
			fmt.Fprintf(&path, "[%d]", index)
		} else {
			fmt.Fprint(&path, ".", step)
		}
	}
	return strings.TrimPrefix(path.String(), ".")
}

func (d *jsonDecoder) within(step any, read func()) {
	d.path = append(d.path, step)
	read()
	d.path = d.path[:len(d.path)-1]
}

func (d *jsonDecoder) advance(offset int) {
	d.line, d.offset = d.line+strings.Count(d.source[d.offset:offset], "\n"), offset
}

// note moves on to where the decoder stands, and reports its error there.
func (d *jsonDecoder) note(err error) {
	d.advance(int(d.tokens.InputOffset()))
	switch {
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		d.fail(d.line, "the JSON ends too early")
	case err != nil:
		d.fail(d.line, "this is not valid JSON: %v", err)
	}
}

func (d *jsonDecoder) token() json.Token {
	if d.err != nil {
		return nil
	}
	token, err := d.tokens.Token()
	d.note(err)
	return token
}

// peek returns the first byte of the next value.
func (d *jsonDecoder) peek() byte {
	if rest := strings.TrimLeft(d.source[d.offset:], " \t\n:,"); rest != "" {
		return rest[0]
	}
	return 0
}

// unread takes any value, and keeps no copy of it.
type unread struct{}

func (*unread) UnmarshalJSON([]byte) error { return nil }

func (d *jsonDecoder) skip() { d.note(d.tokens.Decode(new(unread))) }

// object follows protojson: keys may be in snake_case or lowerCamelCase, and
// null is the same as absent.
func (d *jsonDecoder) object(what string, readers members) {
	if d.token() != json.Delim('{') {
		d.fail(d.line, "%s must be a JSON object", what)
	}
	seen := map[string]bool{}
	for d.err == nil && d.tokens.More() {
		written, _ := d.token().(string)
		key := readers.match(written)
		switch {
		case readers[key] == nil:
			d.fail(d.line, "the key %s is not supported in %s", quote(written), what)
		case seen[key] && key != anyOther:
			d.fail(d.line, "the key %s is given twice in %s", quote(written), what)
		case d.peek() == 'n':
			d.token()
		default:
			d.within(key, readers[key])
		}
		seen[key] = true
	}
	d.token()
}

func (m members) match(written string) string {
	if m[written] != nil {
		return written
	}
	for key := range m {
		if strings.EqualFold(strings.ReplaceAll(key, "_", ""), strings.ReplaceAll(written, "_", "")) {
			return key
		}
	}
	return anyOther
}

func (d *jsonDecoder) array(what string, element func()) {
	if d.token() != json.Delim('[') {
		d.fail(d.line, "%s must be a JSON array", what)
	}
	for i := 0; d.err == nil && d.tokens.More(); i++ {
		d.within(i, element)
	}
	d.token()
}

// scalar takes a string or a number for either, as protojson quotes some
// numbers and people number their customers.
func (d *jsonDecoder) scalar(what string) text.Line {
	switch token := d.token().(type) {
	case string:
		return text.Line{Text: token, Number: d.line}
	case json.Number:
		return text.Line{Text: token.String(), Number: d.line}
	}
	d.fail(d.line, "the %s must be a number or a string", what)
	return text.Line{}
}

func (d *jsonDecoder) flag(what string, target *bool) func() {
	return func() {
		var ok bool
		if *target, ok = d.token().(bool); !ok {
			d.fail(d.line, "%s must be true or false", what)
		}
	}
}

// list returns the reader of a member that holds an array of things, up to a limit.
func list[T any](d *jsonDecoder, target *[]T, things string, limit int, read func() T) func() {
	return func() {
		d.array("the list of "+things, func() {
			*target = append(*target, read())
			d.atMost(d.line, things, len(*target), limit)
		})
	}
}

// into returns the reader of a member that holds one value.
func into[T any](d *jsonDecoder, target *T, what string, parse func(string, text.Line) T) func() {
	return func() { *target = parse(what, d.scalar(what)) }
}

func asText(_ string, field text.Line) text.Line { return field }
