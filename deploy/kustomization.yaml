# kubectl apply -k deploy, after the secrets: see docs/deploy.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - kubernetes/coordinator.yaml
  - kubernetes/worker.yaml
  - kubernetes/network.yaml
components:
  - image
labels:
  - pairs:
      app.kubernetes.io/name: colonnade
    includeSelectors: true
