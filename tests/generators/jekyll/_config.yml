url: https://example.org
title: Quay notes
author: Ada
permalink: /posts/:title/
