# The image of the cluster and of the example Job. Set it to the one you pushed.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
images:
  - name: colonnade
    newName: colonnade
    newTag: local
