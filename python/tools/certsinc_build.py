"""The build backend: maturin's, for any processor and with the notices of all that is linked."""

import os
import shutil
from pathlib import Path
from typing import Any

import maturin
import notices

# Empty flags override .cargo/config.toml, which asks for AVX.
os.environ.setdefault("RUSTFLAGS", "")
# A Rust that was just installed is not yet on the shell's path.
_CARGO = Path(os.environ.get("CARGO_HOME") or Path.home() / ".cargo", "bin")
os.environ["PATH"] = os.pathsep.join([*os.get_exec_path(), str(_CARGO)])
os.environ["MATURIN_NO_MISSING_BUILD_BACKEND_WARNING"] = "1"


def __getattr__(hook: str) -> Any:
    if hook.startswith(("build_", "prepare_")):
        missing = [tool for tool in ("cargo", "cc", "make", "m4") if not shutil.which(tool)]
        if missing:
            raise SystemExit(
                f"certsinc is built from source, which needs {', '.join(missing)}: install that, "
                "or run `sh scripts/install-tools.sh` in its source folder"
            )
        notices.write()
    return getattr(maturin, hook)
