#!/usr/bin/env python3
"""Checks the OpenAPI description that `stillplot serve` gives against the standard, and the service against it.

Every request is made from the description, and every answer must be one that it describes.
"""

import argparse
import copy
import http.client
import json
import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from urllib.parse import urlencode, urlsplit

from common import served
from openapi_schema_validator import OAS30Validator
from openapi_spec_validator import validate

TOKEN = "open-sesame"
BODY_MIB = 1
# What a file of each type starts with.
STARTS = {
    "image/png": b"\x89PNG",
    "image/svg+xml": b"<",
    "application/pdf": b"%PDF",
    "image/jpeg": b"\xff\xd8",
    "image/webp": b"RIFF",
    "application/json": b"{",
    "text/html": b"<!",
}

Json = dict[str, Any]


def inlined(node: Any, root: Json) -> Any:
    """With each reference replaced, and objects closed, so that a key that isn't described fails."""
    if isinstance(node, list):
        return [inlined(item, root) for item in node]
    if not isinstance(node, dict):
        return node
    if "$ref" in node:
        _, _, kind, name = node["$ref"].split("/")
        return inlined(root["components"][kind][name], root)
    closed = {"additionalProperties": False} if "properties" in node else {}
    return {key: inlined(value, root) for key, value in node.items()} | closed


def send(address: str, route: str, body: bytes = b"", headers: Json | None = None) -> tuple[int, Json, bytes]:
    connection = http.client.HTTPConnection(urlsplit(address).netloc, timeout=60)
    method, target = route.split()
    usual = {"Authorization": f"Bearer {TOKEN}", "Content-Type": "application/json"}
    connection.request(method, target, body, usual | (headers or {}))
    with connection.getresponse() as answer:
        return answer.status, {name.title(): value for name, value in answer.getheaders()}, answer.read()


@dataclass
class Operation:
    address: str
    route: str
    described: Json
    warning: Json
    # The statuses and media types that have come.
    seen: set[tuple[str, str]] = field(default_factory=set)

    def ask(self, body: Json | bytes, query: Json | None = None, headers: Json | None = None) -> tuple[int, Json]:
        """The status, and the headers with any error. The answer must be as described."""
        route = f"{self.route}?{urlencode(query or {})}"
        sent = body if isinstance(body, bytes) else json.dumps(body).encode()
        status, found, content = send(self.address, route, sent, headers)
        response, media_type = self.described["responses"][str(status)], found["Content-Type"].split(";")[0]
        self.seen.add((str(status), media_type))
        schema, promised = response["content"][media_type]["schema"], response.get("headers", {})
        assert {name for name in found if name.startswith("Stillplot-")} <= set(promised), route
        for name, header in promised.items():
            OAS30Validator(header["schema"]).validate(
                int(found[name]) if header["schema"]["type"] == "integer" else found[name]
            )
        for warning in json.loads(found.get("Stillplot-Warnings", "[]")):
            OAS30Validator(self.warning).validate(warning)
        if schema.get("format") == "binary":
            assert content and content.startswith(STARTS.get(media_type, b"")), route
            return status, found
        OAS30Validator(schema).validate(json.loads(content))
        return status, found | json.loads(content)

    def examples(self) -> list[Json]:
        return [it["value"] for it in self.described["requestBody"]["content"]["application/json"]["examples"].values()]

    def holding(self, trace: Json) -> Json:
        """A body with a Plotly figure of this trace."""
        figure = {"data": [trace]}
        return {"title": "Sales", "blocks": [{"chart": figure}]} if self.route.endswith("/report") else figure


def check_options(operation: Operation) -> None:
    body = operation.examples()[0]
    for example in operation.examples():
        assert operation.ask(example)[0] == 200
    schemas = {parameter["name"]: parameter["schema"] for parameter in operation.described["parameters"]}
    taken = operation.ask(body, {"zzz": 1})[1]["error"]["help"].split("Options: ")[1].split(", ")
    assert sorted(taken) == sorted(schemas), operation.route
    for name, schema in schemas.items():
        values = ["true", "false"] if schema["type"] == "boolean" else schema.get("enum") or [schema["example"]]
        for value in values:
            status, answer = operation.ask(body, {name: value})
            assert status == 200, (name, value, answer)
        status, answer = operation.ask(body, {name: "-1"})
        assert (status, answer["error"]["key"]) == (400, f"?{name}"), answer
        if "default" in schema:
            types = [operation.ask(body, query)[1]["Content-Type"] for query in [{}, {name: schema["default"]}]]
            assert types[0] == types[1]


def check_failures(operation: Operation) -> None:
    body, warned = operation.examples()[0], operation.holding({"type": "bar", "y": [1], "opacity": 7})
    assert json.loads(operation.ask(warned)[1]["Stillplot-Warnings"])
    assert operation.ask(b"{\n oops")[1]["error"]["line"] == 2
    assert operation.ask(body, headers={"Authorization": "Bearer wrong"})[0] == 401
    assert operation.ask(body, headers={"Sec-Fetch-Site": "cross-site"})[0] == 403
    assert operation.ask(b" " * ((BODY_MIB << 20) + 1))[0] == 413
    assert operation.ask(body, headers={"Content-Encoding": "gzip"})[0] == 415
    assert operation.ask(warned, {"strict": "true"})[0] == 422


def check_overload(operation: Operation, hurried: str) -> None:
    """`hurried` is a server with a second's time, one worker and no queue."""
    operation = copy.copy(operation)
    operation.address = hurried
    assert operation.ask(b"{", headers={"Content-Length": "2"})[0] == 408
    slow = operation.holding({"type": "scatter", "mode": "markers", "y": [at % 97 for at in range(50_000)]})
    with ThreadPoolExecutor(6) as pool:
        assert 503 in [status for status, _ in pool.map(operation.ask, [slow] * 6)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bin", type=Path, default=Path("target/debug/stillplot"))
    binary = parser.parse_args().bin
    with served(binary, "--token", TOKEN, "--max-body", str(BODY_MIB)) as address:
        description = json.loads(send(address, "GET /openapi.json", headers={"Authorization": ""})[2])
        validate(description)
        description = inlined(description, description)
        operations = [
            Operation(address, f"{method.upper()} {path}", described, description["components"]["schemas"]["Warning"])
            for path, methods in description["paths"].items()
            for method, described in methods.items()
        ]
        routes = re.findall("`(.*?)`", json.loads(send(address, "GET /nothing")[2])["error"]["help"])
        assert {it.route for it in operations} == set(routes) - {"GET /", "GET /openapi.json"}
        for operation in operations:
            if "requestBody" in operation.described:
                check_options(operation)
                check_failures(operation)
                with served(binary, "--timeout", "1", "--jobs", "1", "--queue", "0") as hurried:
                    check_overload(operation, hurried)
            else:
                assert operation.ask(b"", headers={"Authorization": ""})[0] == 200
            responses = operation.described["responses"].items()
            promised = {(status, kind) for status, it in responses if status != "default" for kind in it["content"]}
            assert operation.seen == promised, (operation.route, promised - operation.seen)
            print(f"{operation.route}: all {len(promised)} kinds of answer came, as described")


if __name__ == "__main__":
    main()
