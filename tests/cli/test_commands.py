"""Exit codes, output files, signals and limits: what only a whole process shows."""

import json
import os
import pty
import random
import re
import resource
import select
import signal
import time
import unittest

from support import PATIENCE, PROGRAM, STATION, InExampleFolder, next_line


class Commands(InExampleFolder):
    def exponential_problem(self):
        """Each of 40 symptoms has two causes, and a last one needs them all."""
        axioms = [f"SubClassOf(<t:{fault}{n}> <t:S{n}>)" for n in range(40) for fault in "FG"]
        axioms.append(f"SubClassOf(ObjectIntersectionOf({' '.join(f'<t:S{n}>' for n in range(40))}) <t:All>)")
        seen = [f"ClassAssertion(<t:{name}> <t:a>)" for name in [*(f"S{n}" for n in range(40)), "All"]]
        files = [self.write("wide.ofn", "\n".join(axioms)), "--observations", self.write("seen.ofn", "\n".join(seen))]
        return ["abduce", *files, "--order", "subset", "--max", "0", "--format", "json"]

    def hard_problem(self):
        """Covering 300 symptoms by random faults, which no exact search finishes."""
        draw = random.Random(1)
        axioms = [f"SubClassOf(<t:F{n}> <t:S{shown}>)" for n in range(600) for shown in draw.sample(range(300), 20)]
        seen = [f"ClassAssertion(<t:S{n}> <t:a>)" for n in range(300)]
        files = [self.write("hard.ofn", "\n".join(axioms)), "--observations", self.write("seen.ofn", "\n".join(seen))]
        return ["abduce", *files, "--format", "json"]

    def test_exit_codes(self):
        clash = self.write("clash.ofn", "ClassAssertion(owl:Nothing <t:a>)")
        for words, code, message in [
            (["classify", "station.ofn"], 0, ""),
            (["classify", "faults.txt"], 1, "faults.txt:2: unknown syntax"),
            (["classify", "gone.ofn"], 1, "gone.ofn: cannot open"),
            (["clasify", "station.ofn"], 2, "did you mean 'classify'?"),
            (["abduce", "station.ofn", "--max", "-1"], 2, "--max takes a whole number"),
            (["classify", clash], 3, "inconsistent"),
        ]:
            run = self.hyperduce(*words)
            self.assertEqual(run.returncode, code, words)
            self.assertIn(message, run.stderr)

    def test_the_default_logic_reasons_by_cases_as_dl_and_shiq_do(self):
        axioms = "SubClassOf(<t:A> ObjectUnionOf(<t:B> <t:C>)) SubClassOf(ObjectUnionOf(<t:B> <t:C>) <t:D>)"
        words = ["classify", self.write("cases.ofn", axioms), "--format", "json"]
        (answer,) = {self.hyperduce(*words, *logic).stdout for logic in ([], ["--logic", "dl"], ["--logic", "shiq"])}
        self.assertTrue(json.loads(answer)["complete"])
        self.assertIn({"equivalent": ["t:A"], "parents": ["t:D"]}, json.loads(answer)["classes"])
        self.assertFalse(json.loads(self.hyperduce(*words, "--logic", "horn").stdout)["complete"])

    def test_cuda_runs_or_says_why_not(self):
        has_gpu = "GPU: none" not in self.hyperduce("--version").stdout
        run = self.hyperduce("classify", "station.ofn", "--backend", "cuda")
        self.assertEqual((run.returncode, "no usable GPU: " in run.stderr), (0, False) if has_gpu else (1, True))

    def test_every_backend_and_thread_count_writes_the_same_bytes(self):
        version = self.hyperduce("--version").stdout
        backends = re.search("backends: (.*)", version)[1].split(", ")
        backends = [name for name in backends if name != "cuda" or "GPU: none" not in version]
        for words in [
            ["realize", "station.ofn"],
            ["abduce", "station.ofn", "--observations", "observations.txt", "--why", "--verify"],
            ["diagnose", *STATION, "--sensors", "sensors.csv", "--stream", "shift.csv", "--max", "2", "--verify"],
        ]:
            runs = [self.hyperduce(*words, "--backend", b, "--threads", t, check=True) for b in backends for t in "13"]
            self.assertEqual(len({run.stdout for run in runs}), 1, words)

    def test_a_failed_write_leaves_the_old_file_and_nothing_else(self):
        self.write("out.ofn", "old")
        before = set(self.folder.iterdir())
        run = self.hyperduce(
            *["classify", "station.ofn", "-o", "out.ofn"],
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000)),
        )
        self.assertEqual((run.returncode, (self.folder / "out.ofn").read_text()), (1, "old"))
        self.assertIn("out.ofn: cannot write", run.stderr)
        self.assertEqual(set(self.folder.iterdir()), before)

    def test_a_full_disk_is_an_error(self):
        run = self.hyperduce("classify", "station.ofn", "-o", "/dev/full")
        self.assertEqual(run.returncode, 1)
        self.assertIn("No space left", run.stderr)

    def test_a_terminal_shows_progress_and_ctrl_c_keeps_what_was_found(self):
        try:
            screen, terminal = pty.openpty()
        except OSError:
            self.skipTest("there are no pseudo-terminals, as in a bare chroot")
        self.addCleanup(os.close, screen)
        process = self.start([PROGRAM, *self.hard_problem()], stderr=terminal)
        os.close(terminal)
        shown = b""
        while b"searching (" not in shown:
            self.assertTrue(select.select([screen], [], [], PATIENCE)[0], shown)
            shown += os.read(screen, 1000)
        process.send_signal(signal.SIGINT)
        answer = json.loads(process.communicate(timeout=PATIENCE)[0])
        self.assertEqual(process.returncode, 0)
        self.assertIn("the run was interrupted", answer["incomplete_because"])
        self.assertGreater(len(answer["solutions"]), 1)
        self.assertFalse(answer["optimal"])

    def test_a_memory_cap_gives_a_message(self):
        if b"__asan_init" in PROGRAM.read_bytes() or b"__tsan_init" in PROGRAM.read_bytes():
            self.skipTest("sanitizers reserve more address space than any cap")
        run = self.hyperduce(
            *self.exponential_problem(),
            *["--threads", "2", "--backend", "cpu", "-o", "out.json"],
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (100 << 20, 100 << 20)),
        )
        self.assertEqual(run.returncode, 1)
        self.assertIn("out of memory", run.stderr)

    def test_a_live_record_is_answered_before_the_next_arrives(self):
        process = self.start([PROGRAM, "diagnose", *STATION, "--sensors", "sensors.csv"])
        header, *rows = (self.folder / "shift.csv").read_bytes().splitlines(keepends=True)
        process.stdin.write(header)
        for row in rows[:3]:
            process.stdin.write(row)
            self.assertEqual(json.loads(next_line(process.stdout))["id"], row.decode().split(",")[0])
            time.sleep(0.15)  # so that the program has to wait for input
        process.stdin.write(b"broken\n")
        self.assertIn("error", json.loads(next_line(process.stdout)))
        self.assertIn(b"4 records", process.communicate(timeout=PATIENCE)[1])
        self.assertEqual(process.returncode, 1)


if __name__ == "__main__":
    unittest.main()
