#lang typed/racket
