"""Count the words of the text files at one location, and write the counts to another as CSV."""
import sys

from pyspark.sql import SparkSession, functions


def main(source: str, target: str) -> None:
    spark = SparkSession.builder.appName("word-count").getOrCreate()
    lines = spark.read.text(source)
    words = lines.select(functions.explode(functions.split(functions.lower("value"), r"\s+")).alias("word"))
    counts = words.where("word != ''").groupBy("word").count()
    counts.write.mode("overwrite").csv(target)
    spark.stop()


if __name__ == "__main__":
    main(*sys.argv[1:])
