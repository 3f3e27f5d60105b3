"""Installs the build outside the checkout, and uses the program, its completion and the library from there."""

import os
import unittest

from support import PROGRAM, InExampleFolder, documented, skip_file_unless


class Installed(InExampleFolder):
    def setUp(self):
        super().setUp()
        self.prefix = self.folder / "prefix"
        self.execute(["cmake", "--install", os.environ["HYPERDUCE_BUILD"], "--prefix", self.prefix], check=True)

    def test_the_program_diagnoses_its_example(self):
        example = self.prefix / "share/hyperduce/pump-station"
        files = [example / "station.ofn", "--sensors", example / "sensors.csv", "--stream", example / "shift.csv"]
        self.assertIn("CloggedStrainer", self.execute([self.prefix / "bin/hyperduce", "diagnose", *files]).stdout)
        self.assertIn(r"\-\-changes\-only", (self.prefix / "share/man/man1/hyperduce.1").read_text())

    def test_the_shell_completes_commands_options_and_choices(self):
        script = self.prefix / "share/bash-completion/completions/hyperduce"
        for typed, expected in [
            ("dia", "diagnose"),
            ("abduce --requ", "--require-all"),
            ("abduce --order s", "subset"),
        ]:
            words = f"COMP_WORDS=(hyperduce {typed}); COMP_CWORD={len(typed.split())}"
            run = self.execute(
                ["bash", "-c", f'source {script}; {words}; _hyperduce hyperduce; echo "${{COMPREPLY[@]}}"']
            )
            self.assertEqual(run.stdout.strip(), expected)

    def test_the_documented_client_builds_and_runs(self):
        self.write("CMakeLists.txt", documented("library.md", "find_package"))
        self.write("main.cpp", documented("library.md", "int main"))
        self.execute(["cmake", "-B", "client", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={self.prefix}"], check=True)
        self.execute(["cmake", "--build", "client"], check=True)
        self.assertIn("CloggedStrainer", self.execute(["client/client"], check=True).stdout)


if __name__ == "__main__":
    skip_file_unless(b"san_init" not in PROGRAM.read_bytes(), "a sanitized library is not for installing")
    unittest.main()
