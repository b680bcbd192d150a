package wire

import (
	"time"

	"github.com/colonnade-vrp/colonnade/internal/pb/workerpb"
	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/pricing"
)

// FromSettings makes a message of settings.
func FromSettings(s *task.Settings) *workerpb.Settings {
	return &workerpb.Settings{
		Labeling: string(s.Labeling), Halfway: string(s.Halfway), Augment: string(s.Augment), Covering: s.Covering,
		Heuristic: string(s.Heuristic), Without: each(s.Without, func(t task.Technique) string { return string(t) }),
		Seed: s.Seed, Split: s.Split, Known: FromPlan(s.Known), Strain: s.Strain, Certify: s.Certify,
	}
}

// ToSettings is the inverse of FromSettings.
func ToSettings(m *workerpb.Settings) task.Settings {
	return task.Settings{
		Labeling: pricing.Labeling(m.GetLabeling()), Halfway: pricing.Halfway(m.GetHalfway()), Augment: pricing.Augment(m.GetAugment()),
		Covering: m.GetCovering(), Heuristic: task.Heuristic(m.GetHeuristic()),
		Without: each(m.GetWithout(), func(name string) task.Technique { return task.Technique(name) }),
		Seed:    m.GetSeed(), Split: m.GetSplit(), Known: ToPlan(m.GetKnown()), Strain: m.GetStrain(), Certify: m.GetCertify(),
	}
}

// FromStats makes a message of stats.
func FromStats(s *task.Stats) *workerpb.Stats {
	return &workerpb.Stats{Calls: numbers[int64](s.Calls[:]), Time: numbers[int64](s.Time[:]), Counts: numbers[int64](s.Counts[:])}
}

// ToStats is the inverse of FromStats.
func ToStats(m *workerpb.Stats) (s task.Stats) {
	copy(s.Calls[:], m.GetCalls())
	copy(s.Time[:], numbers[time.Duration](m.GetTime()))
	copy(s.Counts[:], m.GetCounts())
	return s
}
