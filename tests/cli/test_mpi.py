"""Two ranks on this machine."""

import json
import os
import random
import signal
import unittest
from pathlib import Path

from support import (
    ENVIRONMENT,
    PATIENCE,
    PROGRAM,
    STATION,
    InExampleFolder,
    documented,
    is_installed,
    next_line,
    skip_file_unless,
)

LOCAL = {
    **ENVIRONMENT,
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_oob_tcp_if_include": "lo",
    "ASAN_OPTIONS": "detect_leaks=0",  # Open MPI keeps what it allocates
}
RANKS = ["mpirun", "-n", "2", PROGRAM, "diagnose", *STATION]


class Mpi(InExampleFolder):
    def test_ranks_write_what_one_process_does(self):
        symptoms = [line.split(",")[0] for line in (self.folder / "sensors.csv").read_text().splitlines()[1:]]
        draw = random.Random(1)
        records = [json.dumps({"id": n, "observed": draw.sample(symptoms, 4)}) for n in range(2500)]
        stream = ["--stream", self.write("records.jsonl", "\n".join(records))]
        together = self.execute([*RANKS, *stream], env=LOCAL, check=True).stdout
        self.assertEqual(together.count("\n"), len(records))
        self.assertEqual(together, self.hyperduce("diagnose", *STATION, *stream).stdout)

    def test_the_documented_command_works(self):
        self.execute(["bash", "-c", documented("streams.md", "mpirun")], env=LOCAL, check=True)
        self.assertEqual((self.folder / "answers.jsonl").read_text().count("\n"), 48)

    def test_a_rank_that_dies_fails_the_run(self):
        job = self.start(RANKS, env=LOCAL)
        job.stdin.write(b'{"id": 1, "observed": ["low flow"]}\n')
        self.assertEqual(json.loads(next_line(job.stdout))["id"], 1)
        ranks = self.execute(["pgrep", "-P", str(job.pid)]).stdout.split()
        (second,) = [pid for pid in ranks if b"OMPI_COMM_WORLD_RANK=1" in Path(f"/proc/{pid}/environ").read_bytes()]
        os.kill(int(second), signal.SIGKILL)
        self.assertNotEqual(job.wait(PATIENCE), 0)
        self.assertIn(b"rank 1", job.stderr.read())


if __name__ == "__main__":
    skip_file_unless(is_installed("mpirun") and b"MPI_Init_thread" in PROGRAM.read_bytes(), "built without Open MPI")
    unittest.main()
