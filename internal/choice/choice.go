// Package choice checks options that take one of a few names.
package choice

import (
	"fmt"
	"slices"
)

// Check accepts one of the choices, or the empty name, which means the default.
func Check[T ~string](option string, value T, choices ...T) error {
	if value == "" || slices.Contains(choices, value) {
		return nil
	}
	return fmt.Errorf("%s %q is not one of %v", option, value, choices)
}
