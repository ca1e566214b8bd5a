"""contracts.py XML_FOLDER [VERSION_SCRIPT]...: lists the public names that have no contract.

It reads Doxygen's XML. The values of a named enum are covered by the contract of the enum.
"""
import re
import sys
from pathlib import Path
from typing import Iterator
from xml.etree import ElementTree
from xml.etree.ElementTree import Element


def has_contract(item: Element) -> bool:
    parts = item.findall("briefdescription") + item.findall("detaileddescription")
    return any(text.strip() for part in parts for text in part.itertext())


def public_items(compound: Element) -> Iterator[tuple[str, Element]]:
    """A header or a struct, and what it declares, each with its name."""
    name = compound.findtext("compoundname", "")
    is_struct = compound.get("kind") == "struct"
    if is_struct or "core/" not in place_of(compound):
        yield name, compound
    if name == "m6x09_core":  # its fields are private
        return
    for member in compound.iter("memberdef"):
        own_name = member.findtext("name", "")
        if is_struct:
            yield f"{name}.{own_name}", member
        elif member.get("kind") == "enum" and not own_name.startswith("m6x09_"):
            yield from ((value.findtext("name", ""), value) for value in member.iter("enumvalue")
                        if value.findtext("name", "").startswith("M6X09_"))
        elif own_name.lower().startswith("m6x09_"):
            yield own_name, member


def place_of(item: Element) -> str:
    location = item.find("location")
    return "" if location is None else location.get("file", "")


def main(folder: str, *version_scripts: str) -> int:
    faults = []
    seen = set()
    for path in sorted([*Path(folder).glob("*_8h.xml"), *Path(folder).glob("structm6x09*.xml")]):
        for compound in ElementTree.parse(path).iter("compounddef"):
            for name, item in public_items(compound):
                seen.add(name)
                if not has_contract(item):
                    faults.append(f"{place_of(compound)}: {name} has no contract")
    for script in version_scripts:
        faults += [f"{script}: {name} is not in the reference"
                   for name in re.findall(r"m6x09_\w+", Path(script).read_text())
                   if name not in seen]
    print("\n".join(faults) or f"{len(seen)} public names, each with a contract")
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
