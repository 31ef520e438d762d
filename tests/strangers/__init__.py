"""Problems as other textbooks, exam papers and hurried students give them. Their truths are model-written."""

from tests.strangers import (
    beyond_exponentials,
    filters,
    fourier,
    open_lengths,
    second_reading,
    systems,
    z_transform,
)

PROBLEMS = [
    each
    for page in (z_transform, systems, fourier, filters, second_reading, open_lengths, beyond_exponentials)
    for each in page.PROBLEMS
]
