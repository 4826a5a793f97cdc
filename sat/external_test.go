//go:build unix

package sat_test

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"cidcheck/sat"
)

// scripted makes a shell script the solver, and checks in the end that no temporary file is left.
// The script's own path, $0, is a place for it to leave notes.
func scripted(t *testing.T, script string) (solver sat.Solver, path string) {
	path, temporary := filepath.Join(t.TempDir(), "solver"), t.TempDir()
	require.NoError(t, os.WriteFile(path, []byte("#!/bin/sh\n"+script+"\n"), 0o755))
	t.Setenv("TMPDIR", temporary)
	t.Cleanup(func() {
		left, err := os.ReadDir(temporary)
		require.NoError(t, err)
		require.Empty(t, left)
	})
	solver, err := sat.External(path)
	require.NoError(t, err)
	return load(solver, formula{{1, 2}, {-1}}), path
}

func TestInstalledSolvers(t *testing.T) {
	for _, name := range []string{"minisat", "cadical"} {
		t.Run(name, func(t *testing.T) {
			if _, err := exec.LookPath(name); err != nil {
				t.Skip(err)
			}
			solver, err := sat.External(name)
			require.NoError(t, err)
			require.Equal(t, sat.Sat, solve(t, solver))
			load(solver, pigeons(3, 3))
			require.Equal(t, sat.Sat, solve(t, solver, 1, 5, 12))
			require.True(t, solver.Value(9))
			require.False(t, solver.Value(11))
			require.Equal(t, sat.Unsat, solve(t, solver, 1, 4))
			require.Equal(t, []sat.Lit{1, 4}, solver.Failed())
			solver.Add()
			require.Equal(t, sat.Unsat, solve(t, solver))
		})
	}
}

func TestMissingSolver(t *testing.T) {
	_, err := sat.External(filepath.Join(t.TempDir(), "absent"))
	require.ErrorContains(t, err, "cannot use the solver")
}

func TestBothConventions(t *testing.T) {
	for _, script := range []string{
		`printf 'c SAT solver\r\ns SATISFIABLE\r\nv -1\r\nv 2 0'; exit 10`,
		`echo SATISFIABLE; [ -n "$2" ] && printf 'SAT\n-1 2 0\n' >"$2"; exit 10`,
	} {
		solver, _ := scripted(t, script)
		require.Equal(t, sat.Sat, solve(t, solver))
		require.True(t, solver.Value(-1) && solver.Value(2))
	}
}

func TestFaultySolverGivesNoVerdict(t *testing.T) {
	for script, want := range map[string]string{
		`true`:                                              "gave no answer",
		`echo s UNKNOWN; exit 20`:                           "gave no answer",
		`echo out of memory >&2; exit 1`:                    `failed (exit status 1): "out of memory"`,
		`echo s UNSATISFIABLE; kill -KILL $$`:               "failed (signal: killed)",
		`echo s UNSATISFIABLE; exit 10`:                     "unsatisfiable with exit code 10",
		`echo s UNSATISFIABLE`:                              "unsatisfiable with exit code 0",
		`echo s UNSATISFIABLE; exit 20`:                     "calls a satisfiable test problem unsatisfiable",
		`echo s UNSATISFIABLE; echo s SATISFIABLE; exit 20`: "both satisfiable and unsatisfiable",
		`echo s SATISFIABLE; exit 10`:                       "gave no model",
		`echo s SATISFIABLE; echo v -1 2 0; exit 20`:        "satisfiable with exit code 20",
		`echo s SATISFIABLE; echo v 1 2 0; exit 10`:         "breaks clause 2",
		`echo s SATISFIABLE; echo v 1 -1 2 0; exit 10`:      "both values",
		`echo s SATISFIABLE; echo v -1 2 99 0; exit 10`:     "no literal of the problem",
	} {
		solver, _ := scripted(t, script)
		result, err := solver.Solve(t.Context())
		require.ErrorContains(t, err, want, script)
		require.Equal(t, sat.Unknown, result, script)
	}
}

func TestCertifiedCatchesASolverThatPassesTheProbe(t *testing.T) {
	liar, _ := scripted(t, `grep -q 'p cnf 3 4' "$1" && { echo s SATISFIABLE; echo v 1 -2 3 0; exit 10; }
echo s UNSATISFIABLE; exit 20`)
	solver := load(sat.Certified(liar), formula{{-1}})
	result, err := solver.Solve(t.Context())
	require.ErrorIs(t, err, sat.ErrUncertified)
	require.Equal(t, sat.Unknown, result)

	require.Equal(t, sat.Unsat, solve(t, solver, 2, 1))
	require.Equal(t, []sat.Lit{1}, solver.Failed())
}

// requireEnded waits for the process whose id is in a file to end.
func requireEnded(t *testing.T, pidFile string) {
	text, err := os.ReadFile(pidFile)
	require.NoError(t, err)
	pid, err := strconv.Atoi(strings.TrimSpace(string(text)))
	require.NoError(t, err)
	require.Eventually(t, func() bool {
		stat, _ := os.ReadFile("/proc/" + strconv.Itoa(pid) + "/stat") // an orphan may never be reaped
		return syscall.Kill(pid, 0) != nil || strings.Contains(string(stat), ") Z ")
	}, 20*time.Second, 5*time.Millisecond)
}

func TestHangingSolverIsEndedWithItsChildren(t *testing.T) {
	solver, path := scripted(t, `trap '' TERM INT; sleep 60 & echo $! >"$0.new"; mv "$0.new" "$0.pid"; wait`)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	go func() {
		for ; ctx.Err() == nil; time.Sleep(5 * time.Millisecond) {
			if _, err := os.Stat(path + ".pid"); err == nil {
				cancel()
			}
		}
	}()
	result, err := solver.Solve(ctx)
	require.Equal(t, context.Canceled, err)
	require.Equal(t, sat.Unknown, result)
	requireEnded(t, path+".pid")
}

func TestChildLeftBehindIsEnded(t *testing.T) {
	solver, path := scripted(t, `sleep 60 & echo $! >"$0.pid"; echo s SATISFIABLE; echo v -1 2 0; exit 10`)
	require.Equal(t, sat.Sat, solve(t, solver))
	requireEnded(t, path+".pid")
}
