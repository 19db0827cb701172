#lang racket
(for (x 3) x)
