"""Build the wheel: compile the native library with the .NET SDK, and pack it with the Python code and the models.

This is a build backend as PEP 517 describes one, so pip finds it by itself. It needs the whole repository.
"""

import base64
import hashlib
import os
import platform
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import zipfile
from pathlib import Path
from xml.etree import ElementTree

REPOSITORY = Path(__file__).resolve().parent.parent
SYSTEMS = {"linux": "linux", "darwin": "osx", "win32": "win"}
ARCHITECTURES = {"x86_64": "x64", "amd64": "x64", "aarch64": "arm64", "arm64": "arm64"}
LIBRARY_SUFFIXES = {"linux": ".so", "darwin": ".dylib", "win32": ".dll"}
LICENCES = ["LICENSE", "THIRD-PARTY-NOTICES.md", "models/NOTICE.md"]
METADATA = """\
Metadata-Version: 2.4
Name: espalier
Version: {version}
Summary: A parser for German, Dutch and English whose trees have crossing branches
Requires-Python: >=3.10
License-Expression: MIT AND Apache-2.0 AND LGPL-2.1-or-later AND CC-BY-SA-4.0
{licence_files}Classifier: Typing :: Typed
Provides-Extra: nltk
Requires-Dist: nltk; extra == "nltk"
Description-Content-Type: text/markdown

{readme}"""


def compile_library(output: Path, runtime: str, avx512: bool) -> Path:
    """Compile one build of the native library, and return its file."""
    project = REPOSITORY / "src" / "Espalier.Native"
    command = ["dotnet", "publish", str(project), "--runtime", runtime, "--output", str(output), "--verbosity", "quiet"]
    subprocess.run([*command, f"-p:Avx512={str(avx512).lower()}", "-p:RunAnalyzers=false"], check=True)
    return output / f"Espalier.Native{LIBRARY_SUFFIXES[sys.platform]}"


def compile_libraries(scratch: Path) -> dict[str, Path]:
    """Compile the builds that this kind of machine may need, and return their files by their names in the package."""
    if shutil.which("dotnet") is None:
        raise SystemExit("Building Espalier needs the .NET 10 SDK. The wheel that it gives needs no .NET.")
    runtime = f"{SYSTEMS[sys.platform]}-{ARCHITECTURES[platform.machine().lower()]}"
    has_two_builds = runtime == "linux-x64" and not os.environ.get("ESPALIER_SKIP_AVX512")
    names = ["library", "library-avx512"] if has_two_builds else ["library"]
    libraries = {name: compile_library(scratch / name, runtime, name.endswith("avx512")) for name in names}
    notices = {path.name: path for path in (scratch / "library").glob("*-NOTICES.txt")}
    return {name + path.suffix: path for name, path in libraries.items()} | notices


def describe_for_record(name: str, content: bytes) -> str:
    """Return a file's line in the wheel's list of contents."""
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    """Write the wheel to a folder, and return its name."""
    version = ElementTree.parse(REPOSITORY / "Directory.Build.props").findtext(".//Version")
    tag = "py3-none-" + sysconfig.get_platform().replace("-", "_").replace(".", "_")
    info = f"espalier-{version}.dist-info"
    package = REPOSITORY / "python" / "espalier"
    licences = LICENCES + [f"licenses/{path.name}" for path in sorted((REPOSITORY / "licenses").iterdir())]

    paths = {f"espalier/{path.name}": path for path in sorted(package.iterdir()) if path.is_file()}
    for pattern in ("*.espalier", "*.md"):
        paths |= {f"espalier/models/{path.name}": path for path in sorted((REPOSITORY / "models").glob(pattern))}
    paths |= {f"{info}/licenses/{name}": REPOSITORY / name for name in licences}
    with tempfile.TemporaryDirectory() as scratch:
        paths |= {f"espalier/{name}": path for name, path in compile_libraries(Path(scratch)).items()}
        files = {name: path.read_bytes() for name, path in paths.items()}

    files[f"{info}/METADATA"] = METADATA.format(
        version=version,
        licence_files="".join(f"License-File: {name}\n" for name in licences),
        readme=(REPOSITORY / "python" / "README.md").read_text(encoding="utf-8"),
    ).encode()
    files[f"{info}/WHEEL"] = f"Wheel-Version: 1.0\nGenerator: espalier\nRoot-Is-Purelib: false\nTag: {tag}\n".encode()
    record = "".join(describe_for_record(name, content) for name, content in files.items())
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()

    wheel_name = f"espalier-{version}-{tag}.whl"
    with zipfile.ZipFile(Path(wheel_directory) / wheel_name, "w", zipfile.ZIP_DEFLATED) as wheel:
        for name, content in files.items():
            wheel.writestr(name, content)
    return wheel_name
