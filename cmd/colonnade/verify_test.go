package main

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/colonnade-vrp/colonnade/internal/testing/clustertest"
)

const provenDemo = "valid: the plan costs 879, and no plan costs less\n"

func TestBothVerifiersTellValidFailedAndUnreadableProofs(t *testing.T) {
	t.Parallel()
	proof, packed := tempPath(t, "proof.jsonl"), tempPath(t, "proof.jsonl.gz")
	run(t, "solve", demo, "--certificate", proof).exits(0).prints("Status optimal")
	run(t, "solve", demo, "--certificate", packed, "--state", tempPath(t, "state")).exits(0)
	if !strings.HasPrefix(contentOf(t, packed), "\x1f\x8b") {
		t.Error("a name that ends in .gz did not bring gzip")
	}
	text := contentOf(t, proof)
	header, _, _ := strings.Cut(text, "\n")
	alone := filepath.Join(filepath.Dir(clustertest.Binary(t)), "colonnade-verify")
	for _, c := range []struct {
		file, words string
		code        int
	}{
		{proof, provenDemo, 0},
		{packed, provenDemo, 0},
		{tempFile(t, "forged", strings.Replace(text, `"claim":"optimal","bound":8790`, `"claim":"bound","bound":9000`, 1)), " step: the proof fails: ", 3},
		{tempFile(t, "bare", header), "nodes are still open", 3},
		{tempFile(t, "cut", text[:len(text)-9]), "cannot read the certificate", 2},
		{tempPath(t, "absent"), "no such file", 2},
		{t.TempDir(), "is a directory", 2},
	} {
		for _, o := range []outcome{run(t, "verify", demo, c.file), ended(t, clustertest.StartCommand(t, exec.Command(alone, c.file)))} {
			o.exits(c.code).holds(o.stdout+o.stderr, []string{c.words})
		}
	}
	pipe(t, text, "verify", demo, "-").exits(0).prints(provenDemo)
	run(t, "verify", demo, proof, "--capacity", "999").exits(3).says("another problem", "problem.vehicles[0].capacities[0] is ")
	run(t, "verify", demo, proof, "--objective", "vehicles").exits(exitBadInput).says("fewest vehicles first")
}

func TestInfeasibleAndStoppedRunsHaveCertificates(t *testing.T) {
	t.Parallel()
	proof, hard := tempPath(t, "proof.jsonl"), tempFile(t, "town", clustertest.Generated(t, "--customers 100 --stops 6 --tightness 0.3"))
	run(t, "solve", demo, "--vehicles", "1", "--certificate", proof).exits(exitInfeasible).says("demand")
	run(t, "verify", demo, proof, "--vehicles", "1").exits(0).prints("the problem has no plan")
	run(t, "solve", hard, "--gap", "0.2", "--certificate", proof).exits(0).prints("Status feasible")
	run(t, "verify", hard, proof).exits(0).prints("no plan costs less than ")
}

func TestACertificateIsRefusedBeforeAnyWork(t *testing.T) {
	t.Parallel()
	proof, plan := tempPath(t, "proof.jsonl"), tempPath(t, "plan.json")
	run(t, "solve", demo, "--objective", "vehicles", "--certificate", proof).exits(exitBadInput).says("fewest vehicles first")
	run(t, "solve", demo, "--certificate", filepath.Join(proof, "proof")).exits(exitBadInput).says("cannot write")
	run(t, "solve", demo, "--certificate", demo).exits(exitBadInput).says("also the input")
	run(t, "solve", demo, "--certificate", plan, "-o", plan).exits(exitBadInput).says("both")
	run(t, "solve", demo, "--certificate", "-").exits(exitBadInput).says("goes to a file")
}

func TestAClusterGivesCertificates(t *testing.T) {
	t.Parallel()
	_, u := newCluster(t)
	waited, fetched := tempPath(t, "waited.jsonl.gz"), tempPath(t, "fetched.jsonl")
	u.run("submit", demo, "--wait", "--certificate", waited).exits(0).prints("Status optimal")
	run(t, "verify", demo, waited).exits(0).prints(provenDemo)
	for _, flag := range []string{"--certify", "--certificate=" + fetched} {
		u.run("result", u.submit(demo, flag), "--wait", "--certificate", fetched).exits(0)
		run(t, "verify", demo, fetched).exits(0).prints(provenDemo)
	}
	u.run("result", u.submit(demo), "--wait", "--certificate", fetched).exits(exitBadInput).prints("Status optimal").says("not submitted with a certificate")
	run(t, "verify", demo, fetched).exits(0)
	u.run("submit", demo, "--vehicles", "1", "--wait", "--certificate", fetched).exits(exitInfeasible).says("demand")
	run(t, "verify", demo, fetched, "--vehicles", "1").exits(0).prints("the problem has no plan")
}
