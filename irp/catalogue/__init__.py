"""The instances that come with IRP Lab, and the best costs known for them and for the public benchmarks."""

from irp.catalogue.references import Reference, best_known
from irp.catalogue.samples import LANDING_SAMPLE, SAMPLE_FOLDER, Sample, sample, samples

__all__ = ["LANDING_SAMPLE", "SAMPLE_FOLDER", "Reference", "Sample", "best_known", "sample", "samples"]
