package verifier

import "math/bits"

// siteSet has a bit for each site.
type siteSet []uint64

func (p *Problem) newSet() siteSet { return make(siteSet, (len(p.Sites)+63)/64) }

// setOf takes a list from a step.
func (p *Problem) setOf(customers []int) siteSet {
	set := p.newSet()
	for _, site := range customers {
		require(p.isCustomer(site), "site %d is no customer", site)
		set.add(site)
	}
	return set
}

func (s siteSet) add(site int) { s[site/64] |= 1 << (site % 64) }

func (s siteSet) has(site int) bool { return s[site/64]>>(site%64)&1 != 0 }

func (s siteSet) each(yield func(site int) bool) {
	for w, word := range s {
		for ; word != 0; word &= word - 1 {
			if !yield(64*w + bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}

// entries returns how often a path from the depot enters the set.
func (s siteSet) entries(stops []int16) (count int64) {
	inside := false
	for _, stop := range stops {
		if s.has(int(stop)) && !inside {
			count++
		}
		inside = s.has(int(stop))
	}
	return count
}
