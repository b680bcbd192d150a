// Package access says who a caller is, from a file of bearer tokens, and keeps a
// TLS certificate fresh. It knows no RPC, and never puts a token in a message.
package access

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/colonnade-vrp/colonnade/internal/text"
)

// Role says what a caller may do.
type Role string

// The roles. No token has Trusted, which may do all that the others may.
const (
	User    Role = "user"
	Worker  Role = "worker"
	Admin   Role = "admin"
	Trusted Role = "trusted"
)

const (
	shortestToken = 16
	longestName   = 200
)

// Caller is the holder of a token.
type Caller struct {
	Name string
	Role Role
}

// Is reports whether the caller has one of some roles.
func (c Caller) Is(roles ...Role) bool { return c.Role == Trusted || slices.Contains(roles, c.Role) }

// Tokens are kept as digests, so that a look-up takes no longer for a near miss.
type digests map[[sha256.Size]byte]Caller

// Tokens is the content of a token file.
type Tokens struct{ *watched[digests] }

// ReadTokens reads a file of lines "ROLE NAME TOKEN", and again as it changes.
func ReadTokens(path string, log *slog.Logger) (Tokens, error) {
	w, err := watch(log, func() (digests, error) { return readTokens(path) }, path)
	return Tokens{w}, err
}

// Identify takes the value of an authorization header.
func (t Tokens) Identify(header string) (Caller, error) {
	scheme, token, _ := strings.Cut(header, " ")
	if !strings.EqualFold(scheme, "Bearer") {
		return Caller{}, errors.New(`a token is needed, as the header "authorization: Bearer TOKEN"`)
	}
	caller, known := t.current()[sha256.Sum256([]byte(strings.TrimSpace(token)))]
	if !known {
		return Caller{}, errors.New("the token is not known")
	}
	return caller, nil
}

func readTokens(path string) (digests, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	file, err := text.Decode(content)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	tokens := digests{}
	for line := range file.Lines() {
		if err := tokens.add(strings.Fields(line.Text)); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", path, line.Number, err)
		}
	}
	if len(tokens) == 0 {
		return nil, fmt.Errorf("%s has no tokens", path)
	}
	return tokens, nil
}

// add quotes no field, since any of them may be a token out of place.
func (d digests) add(fields []string) error {
	if i := slices.IndexFunc(fields, func(f string) bool { return strings.HasPrefix(f, "#") }); i >= 0 {
		fields = fields[:i]
	}
	if len(fields) == 0 {
		return nil
	}
	if len(fields) != 3 {
		return errors.New("want a role, a name and a token")
	}
	caller, token := Caller{Name: fields[1], Role: Role(strings.ToLower(fields[0]))}, fields[2]
	digest := sha256.Sum256([]byte(token))
	_, twice := d[digest]
	switch {
	case !slices.Contains([]Role{User, Worker, Admin}, caller.Role):
		return errors.New("the role is none of user, worker and admin")
	case len(token) < shortestToken || strings.ContainsFunc(token, func(r rune) bool { return r <= ' ' || r > '~' }):
		return fmt.Errorf("a token needs at least %d characters, all of them printable ASCII", shortestToken)
	case twice:
		return errors.New("the token is also on an earlier line")
	}
	d[digest] = caller
	return CheckName("name", caller.Name)
}

// CheckName refuses a name that is too long or has control characters.
func CheckName(what, name string) error {
	if utf8.RuneCountInString(name) > longestName || strings.ContainsFunc(name, unicode.IsControl) {
		return fmt.Errorf("the %s has control characters, or more than %d characters", what, longestName)
	}
	return nil
}
