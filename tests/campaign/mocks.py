def mock_quak(folder, script):
    """A shell script in place of QuAK's binary."""
    path = folder / "quak"
    path.write_text(f"#!/bin/sh\n{script}\n")
    path.chmod(0o755)
    return path
