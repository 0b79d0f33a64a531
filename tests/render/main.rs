//! `apigraph doc` and `apigraph::render`, from real fixtures to finished pages.

mod comments;
mod crawl;
mod hostile;
mod lookup;
mod options;
mod pages;
mod site;
mod support;
