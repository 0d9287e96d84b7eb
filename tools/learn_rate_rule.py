"""Learn the rate rule's links from the development regions, and write them into the package.

They are learned from all regions, and again without each in turn, on months before 2010 only.

python tools/learn_rate_rule.py
"""

from tqdm import tqdm

from gprl.forecasting.models.rate_rule.pooling import development_sample, learn_pooled, write_pooled
from gprl.paper.setup import REGIONS


def main() -> None:
    samples = {name: development_sample(name) for name in tqdm(REGIONS, "sampling")}
    formulas = {}
    for without in tqdm([None, *REGIONS], "learning"):
        formulas[without] = learn_pooled([samples[name] for name in REGIONS if name != without])
    write_pooled(formulas)


if __name__ == "__main__":
    main()
