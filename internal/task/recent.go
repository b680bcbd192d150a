package task

import "slices"

// keptFindings is how many of the latest are kept for a job.
const keptFindings = 8

// Recent holds the latest Findings of a job, in some form, for readers that each go at their own pace.
type Recent[T any] struct {
	latest []T
	// count is that of all that have come.
	count int
}

// Add takes one, and may forget the oldest.
func (r *Recent[T]) Add(findings T) {
	r.latest, r.count = append(r.latest[max(0, len(r.latest)+1-keptFindings):], findings), r.count+1
}

// Since returns what is left of those that came after so many, and the count now.
func (r *Recent[T]) Since(read int) (unread []T, count int) {
	return slices.Clone(r.latest[max(0, len(r.latest)-(r.count-read)):]), r.count
}
