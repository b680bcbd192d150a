package colonnade

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/colonnade-vrp/colonnade/internal/certificate"
	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/internal/testing/vrptest"
	"github.com/colonnade-vrp/colonnade/internal/verifier"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// refuted reports whether exhaustive search shows a result to be false.
func refuted(p *vrp.Problem, r vrp.Result) bool {
	if r.Plan != nil && (len(p.Check(r.Plan)) > 0 || (r.Status == vrp.Optimal && p.PlanCost(r.Plan) != r.Bound)) {
		return true
	}
	optimum := vrptest.Optimum(p)
	return optimum != nil && (r.Status == vrp.Infeasible || p.PlanCost(optimum) < r.Bound)
}

// ease changes a problem, mostly so that it has more or cheaper plans.
func ease(rng *rand.Rand, p *vrp.Problem) {
	from, to := rng.IntN(len(p.Sites)), rng.IntN(len(p.Sites))
	site, v := &p.Sites[p.Depots+rng.IntN(p.Customers())], &p.Vehicles[rng.IntN(len(p.Vehicles))]
	pick(rng,
		func() { p.Distance[from][to], p.Travel[from][to] = 0, 0 },
		func() { p.Distance[from][to], p.Travel[from][to] = min(p.Distance[from][to], 100)*3/4, 1 },
		func() { site.Window, site.Windows = vrp.Always(), nil },
		func() { site.Demand, site.Service, site.Barred = 0, 0, nil },
		func() { site.Optional, site.Penalty = true, site.Penalty/2 },
		func() { v.Capacity += 1 + v.Capacity/2 },
		func() { v.Count, v.FixedCost = v.Count+1, v.FixedCost/2 },
		func() { v.Shift = vrp.Always() },
		func() { v.Open, v.End = true, v.Start },
	)()
}

var (
	number = regexp.MustCompile(`-?\d+`)
	floor  = regexp.MustCompile(`"scale":(\d+),"floor":(-?\d+)`)
)

// garble changes, drops, repeats or moves some of the steps.
func garble(rng *rand.Rand, steps []string) []string {
	i, k := rng.IntN(len(steps)), rng.IntN(len(steps))
	switch places := number.FindAllStringIndex(steps[i], -1); {
	case len(places) > 0 && rng.IntN(4) > 0:
		at := pick(rng, places...)
		old, _ := strconv.ParseInt(steps[i][at[0]:at[1]], 10, 64)
		steps[i] = steps[i][:at[0]] + fmt.Sprint(pick(rng, old+1, old-1, old*2, old+old/8, -old, 0, int64(rng.Uint64()))) + steps[i][at[1]:]
	case len(steps) > 1 && rng.IntN(2) == 0:
		return slices.Delete(steps, i, i+1)
	default:
		steps[i], steps[k] = steps[k], pick(rng, steps[i], steps[k])
	}
	return steps
}

// raiseFloors has the steps say what a higher bound needs of them.
func raiseFloors(steps []string, bound vrp.Cost) {
	for i, step := range steps {
		if m := floor.FindStringSubmatch(step); m != nil && strings.Contains(step, `"close"`) {
			scale, _ := strconv.ParseInt(m[1], 10, 64)
			steps[i] = strings.Replace(step, m[0], fmt.Sprintf(`"scale":%d,"floor":%d`, scale, (int64(bound)-1)*scale+1), 1)
		}
	}
}

func headerOf(t *testing.T, p *vrp.Problem, r vrp.Result) string {
	var text strings.Builder
	if err := certificate.Write(&text, p, r, func(string) ([]task.Step, error) { return []task.Step{{Kind: verifier.Close, Bound: task.NoPlan}}, nil }); err != nil {
		t.Fatal(err)
	}
	header, _, _ := strings.Cut(text.String(), "\n")
	return header
}

func TestNoForgeryOfAFalseClaimIsAccepted(t *testing.T) {
	const forgeriesEach = 12
	var forged, untrue, accepted int
	for seed := *firstSeed; seed < *firstSeed+*seeds; seed++ {
		draw := func() *vrp.Problem { return drawCovered(rand.New(rand.NewPCG(seed, 8)), 4+int(seed%5)) }
		solved, proof := certify(t.Context(), t, seed, draw(), Options{Threads: 1, Heuristic: "none", strain: 1 + seed})
		rng := rand.New(rand.NewPCG(seed, 9))
		for range forgeriesEach {
			p, r, steps := draw(), solved.Result, strings.Split(strings.TrimSpace(string(proof)), "\n")[1:]
			if r.Plan != nil && rng.IntN(2) == 0 {
				r.Status, r.Bound = pick(rng, vrp.Feasible, vrp.Feasible, vrp.Infeasible), r.Bound+1
				raiseFloors(steps, r.Bound)
			} else {
				for range 1 + rng.IntN(3) {
					ease(rng, p)
				}
				r.Status, r.Plan = pick(rng, r.Status, vrp.Unknown), pick(rng, r.Plan, nil)
			}
			for range rng.IntN(3) {
				steps = garble(rng, steps)
			}
			if p.Validate() != nil {
				continue
			}
			err, isFalse := verify([]byte(headerOf(t, p, r)+"\n"+strings.Join(steps, "\n")), nil), refuted(p, r)
			switch forged++; {
			case err == nil && isFalse:
				t.Fatalf("seed %d: a false claim was accepted: %s with bound %d", seed, r.Status, r.Bound)
			case err == nil:
				accepted++
			case isFalse:
				untrue++
			}
		}
	}
	if t.Logf("of %d forgeries, %d were false, and %d true and accepted", forged, untrue, accepted); untrue < forged/3 || accepted == 0 {
		t.Error("too few were false, or none was readable")
	}
}

const plantVariable = "COLONNADE_PLANTED"

// plants are unsound changes to the solver, each of which acts only where its name is in plantVariable.
var plants = map[string]struct{ file, sound, unsound string }{
	"cut":       {"master/internal/cuts/capacity.go", "Min: c.Needed, Max", "Min: c.Needed + map[bool]int32{true: 1}[planted], Max"},
	"fixing":    {"master/internal/graph/search.go", "!arc.Window.Empty() {", "!arc.Window.Empty() && (!planted || a%5 != 0) {"},
	"dominance": {"internal/labeling/dominance.go", "s.barred = nobody\n", "s.barred = nobody\nif planted && len(f.labels) > 0 { return true }\n"},
}

func TestASolverWithAPlantedFaultIsCaught(t *testing.T) {
	if os.Getenv(plantVariable) != "" {
		catchPlantedFault(t)
		return
	}
	folder, replaced := t.TempDir(), map[string]string{}
	for name, plant := range plants {
		source, err := os.ReadFile(plant.file)
		if err != nil || !bytes.Contains(source, []byte(plant.sound)) {
			t.Fatalf("%s no longer has %q: %v", plant.file, plant.sound, err)
		}
		text := regexp.MustCompile(`(?m)^package \w+$`).ReplaceAllString(strings.Replace(string(source), plant.sound, plant.unsound, 1), "$0\nimport \"os\"")
		replaced[plant.file] = filepath.Join(folder, name+".go")
		if err := os.WriteFile(replaced[plant.file], fmt.Appendf([]byte(text), "var planted = os.Getenv(%q) == %q", plantVariable, name), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	overlay, binary := filepath.Join(folder, "overlay.json"), filepath.Join(folder, "planted")
	list, err := json.Marshal(map[string]any{"Replace": replaced})
	if err := errors.Join(err, os.WriteFile(overlay, list, 0o600)); err != nil {
		t.Fatal(err)
	}
	if output, err := exec.Command("go", "test", "-vet=off", "-overlay", overlay, "-c", "-o", binary).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	for name := range plants {
		run := exec.Command(binary, "-test.run", t.Name(), "-test.v")
		run.Env = append(os.Environ(), plantVariable+"="+name)
		output, err := run.CombinedOutput()
		if t.Logf("%s: %s", name, output); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

// catchPlantedFault goes on until the solver has been wrong a few times.
func catchPlantedFault(t *testing.T) {
	wrong := 0
	for seed := uint64(0); wrong < 5; seed++ {
		if seed == 5000 {
			t.Fatalf("the fault gave only %d wrong results", wrong)
		}
		p := drawCovered(rand.New(rand.NewPCG(seed, 10)), 9)
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		r, proof := certify(ctx, t, seed, p, Options{Threads: 1, Heuristic: "none", strain: 1 + seed})
		if cancel(); refuted(p, r.Result) {
			wrong++
			err := verify(proof, certificate.Matches(p))
			if t.Logf("seed %d: %v", seed, err); !errors.Is(err, verifier.ErrInvalid) {
				t.Errorf("seed %d: a false %s was not caught", seed, r.Status)
			}
		}
	}
}
