#!/bin/bash
# UNTRIED: this has never been run under Slurm. It shows the shape of an array job.
#
#     sbatch --array=1-64 slurm.sh lake.wkt 64
#     sbatch --array=17,40 slurm.sh lake.wkt 64     # again, for shards that were lost
#     taut merge parts/* -o cells.json
#
#SBATCH --cpus-per-task=4
#SBATCH --time=2:00:00
set -eu
mkdir -p parts
exec taut decompose "$1" --case pp --shard "$SLURM_ARRAY_TASK_ID/$2" \
    --threads "$SLURM_CPUS_PER_TASK" -o "parts/$SLURM_ARRAY_TASK_ID"
