"""Runs the server given as arguments, with PORT for a free port, and prints what it announces."""

import http.client
import json
import socket
import subprocess
import sys

with socket.create_server(("127.0.0.1", 0)) as probe:
    port = probe.getsockname()[1]

command = [str(port) if word == "PORT" else word for word in sys.argv[1:]]
with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
    try:
        announced = ""
        for line in server.stdout or []:
            announced += line
            if line.rstrip().endswith("}"):
                break
        assert json.loads(announced)["url"].startswith(f"http://127.0.0.1:{port}")
        connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
        connection.request("GET", "/")
        assert connection.getresponse().read().lower().startswith(b"<!doctype html>")
        print(announced)
    finally:
        server.terminate()
