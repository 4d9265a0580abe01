"""Size estimates for Merkle proofs."""

DIGEST_BYTES = 32


def tree_height(leaves: int) -> int:
    """Number of hashing rounds, with odd nodes promoted."""
    if leaves == 0:
        return 0
    parents = (leaves + 1) // 2
    return 1 + tree_height(parents)  # expect: CPV102


def proof_size(block, with_root=True):
    size = tree_height(len(block.transactions)) * DIGEST_BYTES
    if with_root:
        size += DIGEST_BYTES
    return size
