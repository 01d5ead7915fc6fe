"""Turns an output into the JSON value that stands for it in a pin."""

import hashlib
import json
from typing import Any
from xml.etree import ElementTree

import png
from patterns import INCLUDES


def of_png(data: bytes) -> Any:
    picture = png.decode(data)
    return {"png_size": f"{picture.width}x{picture.height}",
            "png_pixels": hashlib.sha256(picture.rgba).hexdigest(), **picture.texts}


def of_element(element: ElementTree.Element) -> Any:
    result: dict[str, Any] = dict(element.attrib)
    for child in element:
        result.setdefault(child.tag, []).append(of_element(child))
    return result


def of_xml(data: bytes) -> Any:
    root = ElementTree.fromstring(data)
    return {root.tag: of_element(root)}


def of_shader(data: bytes) -> Any:
    """A port may gain lines and change its comments, but keeps each line of its code."""
    lines = (" ".join(line.partition("//")[0].split()) for line in data.decode().splitlines())
    return {INCLUDES: [line for line in dict.fromkeys(lines) if line]}


def describe(extension: str, data: bytes) -> Any:
    match extension:
        case "json":
            return json.loads(data)
        case "png":
            return of_png(data)
        case "xml":
            return of_xml(data)
        case "csv":
            return data.decode().splitlines()
        case "vert" | "frag" | "hlsl":
            return of_shader(data)
        case "bin" | "rgba":
            return {"sha256": hashlib.sha256(data).hexdigest()}
        case "svg":
            return {"root": ElementTree.fromstring(data).tag}
        case "html":
            return {"is_html": data.lower().startswith(b"<!doctype html>")}
    # The rest is for people to read, so its wording is free.
    return {"is_empty": not data}
