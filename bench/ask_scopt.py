"""Reads [[vCPUs, GiB, nodes], ...] and prints scopt's settings for each, or null where it has none."""
import json
import sys

from scopt import SparkConfOptimizer
from scopt.instances import Instance


def settings(vcpus, memory_gib, nodes):
    try:
        return SparkConfOptimizer(Instance(vcpus, memory_gib), nodes, "cluster").as_dict()
    except ValueError:
        return None


json.dump([settings(*case) for case in json.load(sys.stdin)], sys.stdout)
