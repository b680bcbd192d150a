package main

import (
	"strings"
	"testing"
)

func TestCheckNamesEachBrokenRule(t *testing.T) {
	plan := tempFile(t, "plan.sol", "Route #1: 1 2 1\n")
	pipe(t, square, "check", "-", plan).exits(exitInfeasible).
		prints("capacity", "customer 1 is visited 2 times", "customer 3 is missing").says("infeasible", "3 rules")
}

func TestCheckNamesTheRoundingThatMatches(t *testing.T) {
	problem := tempFile(t, "diagonal", strings.Replace(square, "1 3 0", "1 1 1", 1))
	plan := func(cost string) string { return "Route #1: 1\nRoute #2: 2 3\nCost " + cost + "\n" }
	pipe(t, plan("14.8"), "check", problem, "-").exits(0)
	pipe(t, plan("14.83"), "check", problem, "-").exits(exitInfeasible).says("14.8", "--rounding exact")
	pipe(t, plan("14.83"), "check", problem, "-", "--rounding", "exact").exits(0)
}

func TestPrice(t *testing.T) {
	price := func(duals string, flags ...string) outcome {
		return pipe(t, square, append([]string{"price", "-", "--duals", tempFile(t, "duals", duals)}, flags...)...)
	}
	price("0\n7.25\n0\n0\n", "--json").exits(0).prints(`"status":"optimal","cost":-1.25,"path":[0,1,0],"labels":`, `"rounds":`)
	price("0\n0\n0\n0\n").exits(0).prints("Path 0 1 0\nCost 6\nStatus optimal")
	price("0\n0\n10\n10\n", "--labeling", "forward", "--augment", "hmo").exits(0).prints("Cost -8\n")
	price("0\n0\n0\n0\n", "--capacity", "4").exits(exitInfeasible).says("infeasible")
	price("0\n1\n").exits(exitBadInput).says("duals")
	run(t, "price", demo, "--duals", examples+"deliveries.duals").exits(0).prints("Status optimal")
}

func TestConvertKeepsTheProblem(t *testing.T) {
	want := run(t, "solve", demo, "--customers", "10", "--json").exits(0).answer()
	for _, name := range []string{"copy.vrp", "copy.json"} {
		path := tempPath(t, name)
		run(t, "convert", demo, "--customers", "10", "-o", path).exits(0)
		if o := run(t, "solve", path, "--json").exits(0); o.answer() != want {
			o.fail(want)
		}
	}
}

func TestConvertWritesModels(t *testing.T) {
	for name, last := range map[string]string{"model.lp": "END", "model.mps": "ENDATA"} {
		path := tempPath(t, name)
		pipe(t, square, "convert", "-", "-o", path).exits(0)
		if model := contentOf(t, path); !strings.HasSuffix(strings.ToUpper(model), last+"\n") {
			t.Errorf("%s is cut short:\n%s", name, model)
		}
	}
}

func TestGeneratedProblemsAreSolved(t *testing.T) {
	for _, tightness := range []string{"0", "0.5", "1"} {
		args := []string{"generate", "--customers", "12", "--layout", "mixed", "--tightness", tightness}
		problem := run(t, args...).exits(0).prints(run(t, args...).stdout).stdout
		pipe(t, problem, "solve", "-").exits(0).prints("Status optimal")
	}
}

func TestBenchProvesTheExamples(t *testing.T) {
	csv := tempPath(t, "runs.csv")
	run(t, "bench", examples+"optima.csv", "--jobs", "2", "--known-plans", "--csv", csv, "--", "--seed", "3").
		exits(0).prints("| deliveries/40", "Proven: 3 of 3")
	if rows := strings.Count(contentOf(t, csv), ",optimal,"); rows != 3 {
		t.Errorf("the CSV has %d optimal runs", rows)
	}
}

func TestBenchFailsOnAWrongAnswer(t *testing.T) {
	manifest := tempFile(t, "optima.csv", "file,customers,rounding,cost,proven\n"+tempFile(t, "square", square)+",3,trunc1,17.9,yes\n")
	run(t, "bench", manifest).exits(exitFailure).prints("WRONG", "Proven: 0 of 1").says("17.9")
	run(t, "bench", manifest, "--", "--luck").exits(exitFailure).prints("FAILED").says("unknown flag")
}
