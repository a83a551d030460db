# Plots, in base graphics. Colours are Okabe and Ito's, as in the report.

blue <- "#0072b2"
orange <- "#e69f00"
palette <- c(blue, orange, "#009e73", "#d55e00", "#56b4e9", "#cc79a7")

plot.bracket_results <- function(x, name = NULL, ...) {
  rows <- x$table
  ranges <- unique(rows$name[rows$kind %in% c("bound", "estimate")])
  sweeps <- unique(rows$name[rows$kind == "sweep"])
  if (is.null(name)) name <- if (length(ranges)) ranges else utils::head(sweeps, 1)
  rows <- rows[rows$name %in% as_utf8(name), ]
  if (length(name) == 1 && name %in% sweeps) {
    sweep <- Find(function(result) result$kind == "sweep" && result$name == name, x$json$results)
    rows <- rows[rows$kind == "sweep", ]
    plot_sweep(rows, sweep, ...)
  } else if (length(name) && all(name %in% ranges)) {
    rows <- rows[rows$kind %in% c("bound", "estimate", "subgroup"), ]
    plot_ranges(rows, ...)
  } else {
    known <- if (length(c(ranges, sweeps))) toString(c(ranges, sweeps)) else "none"
    refuse("a plot shows bounds and estimates, or one sweep; this plan has ", known)
  }
  invisible(rows)
}

row_labels <- function(rows) {
  remarks <- cbind(
    ifelse(rows$scenario != "baseline", rows$scenario, NA),
    ifelse(rows$status != "ok", rows$status, NA),
    ifelse(rows$sharp, NA, "not sharp"),
    ifelse(rows$interval_empty, "empty interval", NA),
    ifelse(rows$kind == "estimate" & !is.na(rows$se), sprintf("se %.3g", rows$se), NA),
    ifelse(rows$registration != "registered", rows$registration, NA)
  )
  said <- apply(remarks, 1, function(own) toString(own[!is.na(own)]))
  paste0(
    rows$name, ifelse(is.na(rows$subgroup), "", paste0(": ", rows$subgroup)),
    ifelse(nzchar(said), paste0(" (", said, ")"), ""), ifelse(is.na(rows$notes), "", " *")
  )
}

plot_key <- function(rows, line) {
  level <- utils::head(rows$interval_level[!is.na(rows$interval_level)], 1)
  c(
    sprintf("%s: %g%% confidence interval.", line, 100 * level),
    if (!all(is.na(rows$notes))) "* See the notes."
  )
}

# An empty plot, in which the caller's arguments replace the defaults.
new_plot <- function(defaults, ...) {
  do.call(graphics::plot, c(list(NA, type = "n"), utils::modifyList(defaults, list(...))))
}

write_key <- function(sentences, line) {
  graphics::mtext(sentences, side = 1, line = line + 0.8 * (seq_along(sentences) - 1), cex = 0.7)
}

plot_ranges <- function(rows, ...) {
  labels <- row_labels(rows)
  ends <- unlist(rows[grep("lower$|upper$|^value$", names(rows))])
  ends <- if (any(is.finite(ends))) range(ends, finite = TRUE) else c(0, 0)
  margin <- 0.06 * if (diff(ends) > 0) diff(ends) else 1
  width <- max(graphics::strwidth(labels, "inches"))
  shrink <- min(1, 0.5 * graphics::par("fin")[1] / width)
  shrink <- min(shrink, (graphics::par("fin")[2] / graphics::par("csi") - 8) / nrow(rows))
  old <- graphics::par(mar = c(5.6, shrink * width / graphics::par("csi") + 1.5, 2, 1))
  on.exit(graphics::par(old))
  y <- rev(seq_len(nrow(rows)))
  limits <- list(xlim = ends + c(-margin, margin), ylim = c(0.5, nrow(rows) + 0.5))
  new_plot(c(limits, xlab = "", ylab = "", yaxt = "n"), ...)
  graphics::mtext(labels, 2, 0.5, at = y, las = 1, cex = max(shrink, 0.1) * graphics::par("cex"))
  graphics::abline(v = 0, col = "grey", lty = 3)
  draw_ranges(y, rows$interval_lower, rows$interval_upper, "black", 1)
  draw_ranges(y, rows$lower, rows$upper, blue, 7)
  draw_ranges(y, rows$value, rows$value, blue, 7)
  draw_ranges(y, rows$nearest_lower, rows$nearest_upper, orange, 7)
  nearest <- "Orange: bounds at the nearest distribution that fits."
  key <- c("Blue: bounds or estimate.", plot_key(rows, "Thin"))
  write_key(c(key, if (!all(is.na(rows$nearest_lower))) nearest), 2.1)
}

# An infinite end is an arrow at the frame, and a range too short to see is a dot.
draw_ranges <- function(y, lower, upper, colour, width) {
  edge <- graphics::par("usr")[1:2]
  step <- diff(edge) / 100
  from <- ifelse(is.infinite(lower), edge[1] + step, lower)
  to <- ifelse(is.infinite(upper), edge[2] - step, upper)
  graphics::segments(from, y, to, y, col = colour, lwd = width, lend = "butt")
  for (side in 1:2) {
    open <- y[is.infinite(list(lower, upper)[[side]])]
    if (length(open)) {
      base <- edge[side] + c(step, -step)[side]
      graphics::arrows(base, open, edge[side], open, length = 0.12, col = colour, lwd = 2)
    }
  }
  short <- which(width > 1 & to - from < step)
  graphics::points((from + to)[short] / 2, y[short], pch = 19, col = colour)
}

plot_sweep <- function(rows, sweep, ...) {
  is_test <- !all(is.na(rows$p_value))
  curves <- rows[if (is_test) "p_value" else grep("^(interval_)?(lower|upper)$", names(rows))]
  curves[rows$status != "ok", ] <- NA
  if (!any(is.finite(unlist(curves)))) {
    refuse("the sweep '", sweep$name, "' has no finite bound or p-value to draw")
  }
  old <- graphics::par(mar = c(7, 4, 3, 1))
  on.exit(graphics::par(old))
  whole <- replace(rows[1, ], c("status", "sharp", "interval_empty"), NA)
  defaults <- list(
    xlim = range(rows$at), ylim = range(unlist(curves), finite = TRUE), main = row_labels(whole),
    xlab = sweep$axis, ylab = paste(if (is_test) "p-value of" else "bounds on", sweep$of)
  )
  new_plot(defaults, ...)
  for (column in names(curves)) {
    if (startsWith(column, "interval")) {
      graphics::lines(rows$at, curves[[column]], lty = 2)
    } else {
      graphics::lines(rows$at, curves[[column]], type = "o", pch = 20, col = blue)
    }
  }
  write_key(c(plot_key(rows, "Dashed"), "Refuted points and infinite ends are left out."), 4.1)
}

plot.bracket_design <- function(x, ...) {
  rows <- x$table[!is.na(x$table$power), ]
  if (!nrow(rows)) refuse("no analysis has a power to draw")
  labels <- paste0(
    rows$name, ifelse(rows$scenario == "baseline", "", paste0(" (", rows$scenario, ")")),
    ifelse(is.na(rows$mixing), "", paste(", mixing", rows$mixing))
  )
  curves <- split(rows, factor(labels, unique(labels)))
  colours <- rep_len(palette, length(curves))
  dashes <- (seq_along(curves) - 1) %/% length(palette) + 1
  titles <- list(xlab = x$json$unit, ylab = "rejects, or interval excludes zero")
  new_plot(c(titles, list(xlim = range(rows$size), ylim = 0:1)), ...)
  graphics::abline(h = x$json$power, col = "grey", lty = 3)
  for (i in seq_along(curves)) {
    curve <- curves[[i]]
    graphics::lines(curve$size, curve$power, "o", pch = 20, col = colours[i], lty = dashes[i])
  }
  graphics::legend("topleft", names(curves), col = colours, lty = dashes, bty = "n")
  invisible(rows)
}
