"""The documented pipeline, against a Mosquitto broker of its own on loopback."""

import json
import socket
import unittest

from support import ENVIRONMENT, InExampleFolder, documented, is_installed, next_line, skip_file_unless


class Mqtt(InExampleFolder):
    def test_a_published_reading_comes_back_as_a_diagnosis(self):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            port = probe.getsockname()[1]
        self.write("broker.conf", f"listener {port} 127.0.0.1\nallow_anonymous true\nlog_type all\n")
        for client in ("mosquitto_sub", "mosquitto_pub"):  # each reads its default options from a file of its name
            self.write(client, f"-h 127.0.0.1\n-p {port}\n")
        environment = {**ENVIRONMENT, "XDG_CONFIG_HOME": str(self.folder)}
        broker = self.start(["mosquitto", "-c", "broker.conf"])

        def wait_for(word):
            while word not in (line := next_line(broker.stderr)):
                self.assertTrue(line, "the broker stopped")

        wait_for("running")
        listener = self.start(["mosquitto_sub", "-t", "station7/diagnoses"], env=environment)
        wait_for("SUBACK")
        self.start(["bash", "-c", documented("streams.md", "mosquitto_sub")], env=environment)
        wait_for("SUBACK")
        for reading, fault in [({"flow": 20, "strainer loss": 0.5}, "CloggedStrainer"), ({"flow": 70}, "BurstRising")]:
            message = json.dumps({"id": fault, **reading})
            self.execute(["mosquitto_pub", "-t", "station7/readings", "-m", message], env=environment, check=True)
            answer = json.loads(next_line(listener.stdout))
            self.assertEqual(answer["id"], fault)
            self.assertIn(fault, answer["solutions"][-1]["assume"][0])


if __name__ == "__main__":
    skip_file_unless(is_installed("mosquitto") and is_installed("mosquitto_sub"), "Mosquitto is not installed")
    unittest.main()
