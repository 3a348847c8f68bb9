"""pytorch-crf's CRF with constraints and partial labels. decode.py has its marginals and paths."""

from __future__ import annotations

import torch
from torch import Tensor
from torchcrf import CRF

FORBIDDEN = -1e4  # -inf would give NaN gradients
_TINY = 1e-30


class Chain(CRF):
    """Emissions are (batch, length, labels) in float32; masks are (batch, length) of bool."""

    def __init__(self, labels: int, may_follow: Tensor | None = None) -> None:
        """`may_follow[i, j]` allows label j after i; a text starts as if after label 0."""
        super().__init__(labels, batch_first=True)
        allowed = torch.ones(labels, labels, dtype=torch.bool) if may_follow is None else may_follow
        self.register_buffer("penalty", FORBIDDEN * ~allowed, persistent=False)

    def scores(self) -> tuple[Tensor, Tensor, Tensor]:
        """The start, transition and end scores, with the constraints."""
        start = self.start_transitions + self.penalty[0]
        return start, self.transitions + self.penalty, self.end_transitions

    def partial_loss(self, emissions: Tensor, allowed: Tensor, mask: Tensor) -> Tensor:
        """For each text, minus the log probability that every token has an `allowed` label."""
        both = torch.cat([emissions, emissions.masked_fill(~allowed, FORBIDDEN)])
        free, held = _LogPartition.apply(both, mask.repeat(2, 1), *self.scores()).chunk(2)
        loss: Tensor = free - held
        return loss


def _forward_backward(
    emissions: Tensor, mask: Tensor, start: Tensor, transitions: Tensor, end: Tensor
) -> tuple[Tensor, Tensor, Tensor, Tensor]:
    """The log partition, the marginals, and the two halves of each transition's marginal.

    It works with probabilities rescaled at each token, so that a step is one matrix product.
    """
    texts = torch.arange(len(mask), device=mask.device)
    scores = emissions.transpose(0, 1).contiguous().clone()  # (length, batch, labels)
    scores[0] += start
    scores[mask.sum(1) - 1, texts] += end
    peak = scores.amax(2, keepdim=True)
    weights, step = (scores - peak).exp(), transitions.exp()
    real = mask.T[:, :, None]
    alpha, beta = torch.empty_like(weights), torch.ones_like(weights)
    scale = torch.empty_like(peak)
    for t in range(len(weights)):
        reached = (alpha[t - 1] @ step) * weights[t] if t else weights[0]
        scale[t] = reached.sum(1, keepdim=True) + _TINY
        torch.div(reached, scale[t], out=alpha[t])
    weights = weights / scale * real
    for t in range(len(weights) - 1, 0, -1):
        beta[t - 1] = torch.where(real[t], (weights[t] * beta[t]) @ step.T, 1.0)
    log_partition = ((scale.log() + peak) * real).sum((0, 2))
    return log_partition, (alpha * beta * real).transpose(0, 1), alpha[:-1], (weights * beta)[1:]


class _LogPartition(torch.autograd.Function):
    """The gradient of the log partition is the marginals, which spares autograd the loop."""

    @staticmethod
    def forward(
        ctx: torch.autograd.function.FunctionCtx,
        emissions: Tensor,
        mask: Tensor,
        start: Tensor,
        transitions: Tensor,
        end: Tensor,
    ) -> Tensor:
        log_partition, *saved = _forward_backward(emissions, mask, start, transitions, end)
        ctx.save_for_backward(mask, transitions, *saved)
        return log_partition

    @staticmethod
    def backward(ctx, outer: Tensor) -> tuple[Tensor | None, ...]:  # type: ignore[no-untyped-def]
        mask, transitions, marginals, leaving, arriving = ctx.saved_tensors
        marginals = marginals * outer[:, None, None]
        pairs = torch.einsum("tbi,tbj->ij", leaving * outer[:, None], arriving) * transitions.exp()
        last = marginals[torch.arange(len(mask), device=mask.device), mask.sum(1) - 1]
        return marginals, None, marginals[:, 0].sum(0), pairs, last.sum(0)
